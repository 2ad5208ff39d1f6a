#include "prover/limits/heap.h"

#include <gmp.h>
#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include <algorithm>
#include <cstdlib>
#include <memory>
#include <new>

namespace cinch {
namespace {

/// What a new Z3 context writes to.
constexpr int kContextBytes = 20 << 20;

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
  // The tables of one Z3 context serve the next, if they are not given back to the system.
  mallopt(M_MMAP_THRESHOLD, kContextBytes + kHeapStep);
  mallopt(M_TRIM_THRESHOLD, 2 * (kContextBytes + kHeapStep));
  // The heap of each thread takes 64 MB of address space, used or not.
  rlimit space{};
  if (getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur != RLIM_INFINITY) mallopt(M_ARENA_MAX, 1);
}

void requireRoomForZ3() {
  constexpr std::size_t kRoom = std::size_t{48} << 20;
  ::operator delete(::operator new(kRoom));
}

void preferLargePages() {
  constexpr std::size_t kLargePage = std::size_t{2} << 20;
  // The advice stays with the addresses, and the allocator hands them out next.
  void* const block = std::malloc(kContextBytes);
  void* start = block;
  std::size_t size = kContextBytes;
  if (block != nullptr && std::align(kLargePage, kLargePage, start, size) != nullptr) {
    madvise(start, size - size % kLargePage, MADV_HUGEPAGE);
  }
  std::free(block);
}

void limitMemory(std::size_t megabytes) {
  // The threads of a run take this much before any work is done.
  constexpr std::size_t kLeastMegabytes = 48;
  megabytes = std::max(megabytes, kLeastMegabytes);
  rlimit data{};
  // A sanitizer's own tables count as data.
  if (CINCH_SANITIZED || getrlimit(RLIMIT_DATA, &data) != 0) return;
  data.rlim_cur = std::min<rlim_t>(data.rlim_cur, rlim_t{megabytes} << 20);
  setrlimit(RLIMIT_DATA, &data);
}

}  // namespace cinch
