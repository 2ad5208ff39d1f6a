// Terms are walked by recursion, so work on them runs on a thread with a large stack.
#pragma once

#include <pthread.h>

#include <functional>

namespace cinch {

/// A thread whose stack holds the deepest input that the readers accept. The pages cost nothing
/// until they are used. The destructor waits for it.
class DeepThread {
 public:
  /// `work` must not throw. Throws `std::bad_alloc` if there is no room for the stack.
  explicit DeepThread(std::function<void()> work);
  DeepThread(const DeepThread&) = delete;
  DeepThread& operator=(const DeepThread&) = delete;
  ~DeepThread();

  /// Lets it run on alone. Its stack is never freed.
  void abandon();

 private:
  std::size_t size_;
  void* stack_ = nullptr;
  pthread_t thread_{};
  bool joinable_ = false;
};

/// Runs `work` on a deep stack, waits for it, and passes on what it throws. A caller that has
/// such a stack runs it itself, so the work counts as that thread's processor time.
void withDeepStack(const std::function<void()>& work);

/// How deeply a term may nest on such a stack.
std::size_t nestingLimit();
/// Whether `depth` is past that limit. A usual depth is answered with no call to the system.
inline bool isTooDeep(std::size_t depth) {
  constexpr std::size_t kAlwaysSafe = 10000;
  return depth > kAlwaysSafe && depth > nestingLimit();
}

}  // namespace cinch
