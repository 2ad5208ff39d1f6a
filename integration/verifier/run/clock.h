// The verifier's time is the processor time of the thread that works. It stands still while that
// thread waits for a core, so a place gets as much work on a busy machine as on an idle one.
#pragma once

#include <chrono>
#include <functional>

namespace cinch::verifier {

/// Each thread has its own, so a point in time means nothing to another thread.
struct Clock {
  using duration = std::chrono::nanoseconds;
  using time_point = std::chrono::time_point<Clock>;

  static time_point now();
};

/// `seconds` from now, however many they are.
Clock::time_point after(double seconds);
double secondsSince(Clock::time_point start);
/// To read the clock takes a call to the system, which this spares a run that has no limit.
inline bool isPast(Clock::time_point end) {
  return end != Clock::time_point::max() && Clock::now() >= end;
}

/// Runs `work`. From `end` on, another thread calls `stop` again and again until it returns. It
/// does the same once the work has taken the process past `bytes` of resident memory, unless that
/// is zero.
void runUntil(Clock::time_point end, const std::function<void()>& work,
              const std::function<void()>& stop, std::size_t bytes = 0);

}  // namespace cinch::verifier
