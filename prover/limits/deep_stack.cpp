#include "prover/limits/deep_stack.h"

#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <exception>
#include <memory>
#include <tuple>
#include <utility>

namespace cinch {
namespace {

constexpr std::size_t kLargestStack = std::size_t{1} << 30;
constexpr std::size_t kSmallestStack = std::size_t{64} << 20;
constexpr std::size_t kGuard = std::size_t{64} << 10;
/// Ample for the deepest chain of frames that one level of a term takes.
constexpr std::size_t kBytesPerLevel = 4096;
/// A sanitizer's frames are larger, and TSan keeps track of only 65,536 of them.
constexpr std::size_t kMaxNesting = CINCH_SANITIZED ? 3000 : 200000;

/// Under a limit on the address space, a stack takes no more than a fraction of it.
std::size_t stackSize() {
  rlimit limit{};
  if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return kLargestStack;
  return std::clamp<std::size_t>(limit.rlim_cur / 8, kSmallestStack, kLargestStack);
}

/// Whether the calling thread has nearly all of a deep stack left. The first thread of a process
/// never counts, for its stack may not be able to grow as far as it is said to.
bool isOnDeepStack() {
  constexpr std::size_t kSpareShare = 64;
  pthread_attr_t attributes;
  if (gettid() == getpid() || pthread_getattr_np(pthread_self(), &attributes) != 0) return false;
  void* lowest = nullptr;
  std::size_t size = 0;
  pthread_attr_getstack(&attributes, &lowest, &size);
  pthread_attr_destroy(&attributes);
  const auto room = static_cast<char*>(__builtin_frame_address(0)) - static_cast<char*>(lowest);
  return std::cmp_less_equal(room, size) &&
         std::cmp_greater_equal(room, stackSize() - stackSize() / kSpareShare);
}

void* start(void* work) {
  (*std::unique_ptr<std::function<void()>>(static_cast<std::function<void()>*>(work)))();
  return nullptr;
}

}  // namespace

DeepThread::DeepThread(std::function<void()> work) : size_(stackSize()) {
  auto owned = std::make_unique<std::function<void()>>(std::move(work));
  // As a mapping that grows down, it does not count towards a limit on data.
  stack_ = mmap(nullptr, size_, PROT_READ | PROT_WRITE,
                MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK | MAP_GROWSDOWN, -1, 0);
  if (stack_ == MAP_FAILED) throw std::bad_alloc();
  mprotect(stack_, kGuard, PROT_NONE);
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstack(&attributes, stack_, size_);
  joinable_ = pthread_create(&thread_, &attributes, start, owned.get()) == 0;
  pthread_attr_destroy(&attributes);
  if (!joinable_) {
    munmap(stack_, size_);
    throw std::bad_alloc();
  }
  std::ignore = owned.release();
}

DeepThread::~DeepThread() {
  if (!joinable_) return;
  pthread_join(thread_, nullptr);
  munmap(stack_, size_);
}

void DeepThread::abandon() {
  if (std::exchange(joinable_, false)) pthread_detach(thread_);
}

void withDeepStack(const std::function<void()>& work) {
  if (isOnDeepStack()) return work();
  std::exception_ptr failure;
  {
    const DeepThread thread([&] {
      try {
        work();
      } catch (...) {
        failure = std::current_exception();
      }
    });
  }
  if (failure) std::rethrow_exception(failure);
}

std::size_t nestingLimit() {
  return std::min(kMaxNesting, stackSize() / kBytesPerLevel);
}

}  // namespace cinch
