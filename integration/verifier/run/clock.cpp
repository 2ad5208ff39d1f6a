#include "integration/verifier/run/clock.h"

#include <pthread.h>

#include <algorithm>
#include <condition_variable>
#include <ctime>
#include <mutex>
#include <thread>

namespace cinch::verifier {
namespace {

using Seconds = std::chrono::duration<double>;

Clock::time_point timeOn(clockid_t clock) {
  timespec time{};
  clock_gettime(clock, &time);
  return Clock::time_point(std::chrono::seconds(time.tv_sec) + Clock::duration(time.tv_nsec));
}

/// Watches the clock of the thread that makes it. It looks at intervals, so that setting it wakes
/// no thread: most work is over in less time than that would take.
class Alarm {
 public:
  Alarm() {
    pthread_getcpuclockid(pthread_self(), &clock_);
    try {
      watcher_ = std::jthread([this](const std::stop_token& over) { watch(over); });
    } catch (const std::system_error&) {
      throw std::bad_alloc();
    }
  }

  /// A `stop` that is null turns it off.
  void set(Clock::time_point end, const std::function<void()>* stop) {
    const std::scoped_lock lock(mutex_);
    end_ = end;
    stop_ = stop;
  }

 private:
  static constexpr std::chrono::milliseconds kInterval{10};

  void watch(const std::stop_token& over) {
    std::condition_variable_any sleep;
    std::unique_lock lock(mutex_);
    while (!sleep.wait_for(lock, over, kInterval, [&] { return over.stop_requested(); })) {
      if (stop_ != nullptr && timeOn(clock_) >= end_) (*stop_)();
    }
  }

  clockid_t clock_{};
  std::mutex mutex_;
  Clock::time_point end_;
  const std::function<void()>* stop_ = nullptr;
  std::jthread watcher_;
};

}  // namespace

Clock::time_point Clock::now() {
  return timeOn(CLOCK_THREAD_CPUTIME_ID);
}

Clock::time_point after(double seconds) {
  constexpr double kLongest = 1e8;
  return Clock::now() +
         std::chrono::duration_cast<Clock::duration>(Seconds(std::min(seconds, kLongest)));
}

double secondsSince(Clock::time_point start) {
  return Seconds(Clock::now() - start).count();
}

void runUntil(Clock::time_point end, const std::function<void()>& work,
              const std::function<void()>& stop) {
  thread_local Alarm alarm;
  alarm.set(end, &stop);
  try {
    work();
  } catch (...) {
    alarm.set(end, nullptr);
    throw;
  }
  alarm.set(end, nullptr);
}

}  // namespace cinch::verifier
