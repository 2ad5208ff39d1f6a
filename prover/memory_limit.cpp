#include "prover/memory_limit.h"

#include <gmp.h>
#include <malloc.h>
#include <sys/resource.h>

#include <algorithm>
#include <cstdlib>
#include <new>

namespace cinch {
namespace {

void* required(void* block) {
  if (block == nullptr) throw std::bad_alloc();
  return block;
}

}  // namespace

void prepareHeap() {
  mp_set_memory_functions([](std::size_t size) { return required(std::malloc(size)); },
                          [](void* block, std::size_t /*old*/, std::size_t size) {
                            return required(std::realloc(block, size));
                          },
                          [](void* block, std::size_t /*size*/) { std::free(block); });
  // Z3 starts on a thread whose heap would otherwise grow by a system call for each page.
  constexpr int kHeapStep = 8 << 20;
  mallopt(M_TOP_PAD, kHeapStep);
  // The heap of each thread takes 64 MB of address space, used or not.
  rlimit space{};
  if (getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur != RLIM_INFINITY) mallopt(M_ARENA_MAX, 1);
}

void limitMemory(std::size_t megabytes) {
  rlimit data{};
  // A sanitizer's own tables count as data.
  if (CINCH_SANITIZED || getrlimit(RLIMIT_DATA, &data) != 0) return;
  data.rlim_cur = std::min<rlim_t>(data.rlim_cur, rlim_t{megabytes} << 20);
  setrlimit(RLIMIT_DATA, &data);
}

}  // namespace cinch
