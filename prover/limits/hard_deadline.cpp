#include "prover/limits/hard_deadline.h"

#include <algorithm>
#include <condition_variable>
#include <ctime>
#include <mutex>
#include <optional>

#include "prover/limits/crash_guard.h"
#include "prover/limits/deep_stack.h"

namespace cinch {

namespace {

HardDeadline::Clock::duration timeOn(clockid_t clock) {
  timespec time{};
  clock_gettime(clock, &time);
  return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
}

}  // namespace

struct HardDeadline::Shared {
  /// A limit on the processor time of one thread.
  struct ProcessorTime {
    clockid_t clock{};
    HardDeadline::Clock::duration end{};
  };

  /// The soonest that the work can be due, for no thread's clock runs faster than the wall's.
  std::optional<Clock::time_point> soonest() const {
    return allowance ? Clock::now() + (allowance->end - timeOn(allowance->clock)) : due;
  }

  std::mutex mutex;
  std::condition_variable changed;
  std::optional<Clock::time_point> due;
  /// It takes the place of `due`.
  std::optional<ProcessorTime> allowance;
  bool finished = false;
  std::exception_ptr failure;
  const char* crash = nullptr;
};

HardDeadline::Clock::time_point HardDeadline::after(double seconds) {
  constexpr double kLongest = 1e8;
  return Clock::now() + std::chrono::duration_cast<Clock::duration>(
                            std::chrono::duration<double>(std::min(seconds, kLongest)));
}

HardDeadline::HardDeadline() : shared_(std::make_shared<Shared>()) {}

void HardDeadline::setDue(Clock::time_point due) const {
  const std::scoped_lock lock(shared_->mutex);
  const bool sooner = !shared_->due || due < *shared_->due;
  shared_->due = due;
  if (sooner) shared_->changed.notify_all();
}

void HardDeadline::shorten(Clock::time_point due) const {
  const std::scoped_lock lock(shared_->mutex);
  shared_->due = std::min(shared_->due.value_or(due), due);
  shared_->changed.notify_all();
}

void HardDeadline::allowProcessorTime(double seconds) const {
  Shared::ProcessorTime allowance;
  pthread_getcpuclockid(pthread_self(), &allowance.clock);
  allowance.end = timeOn(allowance.clock) + (after(seconds) - Clock::now());
  const std::scoped_lock lock(shared_->mutex);
  const bool sooner = !shared_->allowance || allowance.end < shared_->allowance->end;
  shared_->allowance = allowance;
  if (sooner) shared_->changed.notify_all();
}

bool HardDeadline::run(std::function<void()> work) const {
  DeepThread thread([shared = shared_, work = std::move(work)] {
    std::exception_ptr failure;
    const auto finish = [&](const char* crash) {
      const std::scoped_lock lock(shared->mutex);
      shared->finished = true;
      shared->failure = failure;
      shared->crash = crash;
      shared->changed.notify_all();
    };
    const auto attempt = [&] {
      try {
        work();
      } catch (...) {
        failure = std::current_exception();
      }
    };
    runGuarded(std::cref(attempt), std::cref(finish));
    finish(nullptr);
  });
  std::unique_lock lock(shared_->mutex);
  while (!shared_->finished) {
    const std::optional<Clock::time_point> due = shared_->soonest();
    if (!due) {
      shared_->changed.wait(lock);
    } else if (const Clock::time_point end = *due + kGrace; Clock::now() < end) {
      shared_->changed.wait_until(lock, end);
    } else {
      thread.abandon();
      return false;
    }
  }
  if (shared_->crash != nullptr) {
    thread.abandon();
    return false;
  }
  const std::exception_ptr failure = shared_->failure;
  lock.unlock();
  if (failure) std::rethrow_exception(failure);
  return true;
}

bool HardDeadline::crashed() const {
  const std::scoped_lock lock(shared_->mutex);
  return shared_->crash != nullptr;
}

std::string HardDeadline::whyItStopped() const {
  const std::scoped_lock lock(shared_->mutex);
  return shared_->crash == nullptr ? "timeout"
                                   : std::string("Z3 or the search crashed: ") + shared_->crash;
}

}  // namespace cinch
