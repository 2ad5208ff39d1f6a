#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

namespace cinch {

/// Calls `alarm` on another thread once the time is up, and again and again until it is destroyed,
/// for Z3 can miss an interruption that comes between two of its steps.
class Watchdog {
 public:
  Watchdog(double seconds, std::function<void()> alarm)
      : thread_([this, seconds, alarm = std::move(alarm)](const std::stop_token& stop) {
          constexpr double kLongest = 1e8;
          constexpr double kRepeat = 0.02;
          std::unique_lock lock(mutex_);
          for (double wait = std::min(seconds, kLongest);; wait = kRepeat) {
            wakeUp_.wait_for(lock, stop, std::chrono::duration<double>(wait), [] { return false; });
            if (stop.stop_requested()) return;
            alarm();
          }
        }) {}

 private:
  std::mutex mutex_;
  std::condition_variable_any wakeUp_;
  std::jthread thread_;
};

}  // namespace cinch
