#include "integration/verifier/run/clock.h"

#include <malloc.h>
#include <pthread.h>
#include <unistd.h>

#include <algorithm>
#include <condition_variable>
#include <ctime>
#include <fstream>
#include <mutex>
#include <thread>
#include <utility>

namespace cinch::verifier {
namespace {

using Seconds = std::chrono::duration<double>;

Clock::time_point timeOn(clockid_t clock) {
  timespec time{};
  clock_gettime(clock, &time);
  return Clock::time_point(std::chrono::seconds(time.tv_sec) + Clock::duration(time.tv_nsec));
}

std::size_t residentBytes() {
  std::size_t size = 0;
  std::size_t resident = 0;
  std::ifstream("/proc/self/statm") >> size >> resident;
  return resident * static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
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

  void set(Clock::time_point end, std::size_t bytes, const std::function<void()>& stop) {
    const std::scoped_lock lock(mutex_);
    end_ = end;
    bytes_ = bytes;
    firstSeen_ = 0;
    stop_ = &stop;
  }

  void turnOff() {
    const std::scoped_lock lock(mutex_);
    stop_ = nullptr;
    // The next work must not be blamed for what this has freed.
    if (std::exchange(crowded_, false)) malloc_trim(0);
  }

 private:
  static constexpr std::chrono::milliseconds kInterval{10};
  /// Any work may take this much, however large the process already is.
  static constexpr std::size_t kLeastRoom = std::size_t{24} << 20;

  void watch(const std::stop_token& over) {
    std::condition_variable_any sleep;
    std::unique_lock lock(mutex_);
    while (!sleep.wait_for(lock, over, kInterval, [&] { return over.stop_requested(); })) {
      if (stop_ != nullptr && (timeOn(clock_) >= end_ || isCrowded())) (*stop_)();
    }
  }

  bool isCrowded() {
    if (bytes_ == 0 || crowded_) return crowded_;
    const std::size_t resident = residentBytes();
    if (firstSeen_ == 0) firstSeen_ = resident;
    return crowded_ = resident > std::max(bytes_, firstSeen_ + kLeastRoom);
  }

  clockid_t clock_{};
  std::mutex mutex_;
  Clock::time_point end_;
  std::size_t bytes_ = 0;
  std::size_t firstSeen_ = 0;
  bool crowded_ = false;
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
              const std::function<void()>& stop, std::size_t bytes) {
  thread_local Alarm alarm;
  alarm.set(end, bytes, stop);
  try {
    work();
  } catch (...) {
    alarm.turnOff();
    throw;
  }
  alarm.turnOff();
}

}  // namespace cinch::verifier
