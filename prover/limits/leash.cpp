#include "prover/limits/leash.h"

#include <algorithm>
#include <condition_variable>
#include <mutex>
#include <optional>

#include "prover/limits/deep_stack.h"

namespace cinch {

struct Leash::Shared {
  std::mutex mutex;
  std::condition_variable changed;
  std::optional<Clock::time_point> due;
  bool finished = false;
  std::exception_ptr failure;
};

Leash::Clock::time_point Leash::after(double seconds) {
  constexpr double kLongest = 1e8;
  return Clock::now() + std::chrono::duration_cast<Clock::duration>(
                            std::chrono::duration<double>(std::min(seconds, kLongest)));
}

Leash::Leash() : shared_(std::make_shared<Shared>()) {}

void Leash::setDue(Clock::time_point due) const {
  const std::scoped_lock lock(shared_->mutex);
  const bool sooner = !shared_->due || due < *shared_->due;
  shared_->due = due;
  if (sooner) shared_->changed.notify_all();
}

void Leash::shorten(Clock::time_point due) const {
  const std::scoped_lock lock(shared_->mutex);
  shared_->due = std::min(shared_->due.value_or(due), due);
  shared_->changed.notify_all();
}

bool Leash::run(std::function<void()> work) const {
  DeepThread thread([shared = shared_, work = std::move(work)] {
    std::exception_ptr failure;
    try {
      work();
    } catch (...) {
      failure = std::current_exception();
    }
    const std::scoped_lock lock(shared->mutex);
    shared->finished = true;
    shared->failure = failure;
    shared->changed.notify_all();
  });
  std::unique_lock lock(shared_->mutex);
  while (!shared_->finished) {
    if (!shared_->due) {
      shared_->changed.wait(lock);
    } else if (const Clock::time_point end = *shared_->due + kGrace; Clock::now() < end) {
      shared_->changed.wait_until(lock, end);
    } else {
      thread.abandon();
      return false;
    }
  }
  const std::exception_ptr failure = shared_->failure;
  lock.unlock();
  if (failure) std::rethrow_exception(failure);
  return true;
}

}  // namespace cinch
