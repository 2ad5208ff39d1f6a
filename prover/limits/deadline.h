#pragma once

#include <atomic>
#include <exception>

namespace cinch {

/// Unwinds a search whose time is up.
struct Interrupted : std::exception {
  const char* what() const noexcept override { return "interrupted"; }
};

/// Says when to stop. Nothing else in the search looks at the clock: budgets count steps, so a
/// run that finishes can be repeated.
class Deadline {
 public:
  /// Any thread may call it.
  void expire() { expired_.store(true, std::memory_order_relaxed); }
  void reset() { expired_.store(false, std::memory_order_relaxed); }
  bool expired() const { return expired_.load(std::memory_order_relaxed); }
  void check() const {
    if (expired()) throw Interrupted();
  }

 private:
  std::atomic<bool> expired_ = false;
};

}  // namespace cinch
