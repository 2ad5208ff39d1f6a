// How long induction goes on once Z3 has given up. While somebody edits a program most conditions
// that Z3 leaves open are false, so only a goal that passes its tests gets the whole time.
#pragma once

#include <algorithm>
#include <array>
#include <chrono>
#include <limits>
#include <mutex>
#include <optional>
#include <utility>

#include "prover/testing/tester.h"

namespace cinch {

/// Any thread may use it.
class Patience {
 public:
  /// `seconds` is for all the work on goals that tests cannot run.
  explicit Patience(double seconds)
      : allowed_{kForAWitness, seconds, std::numeric_limits<double>::infinity()} {}

  /// Z3 has given up.
  void startCounting() {
    const std::scoped_lock lock(mutex_);
    if (!since_) since_ = Clock::now();
  }

  /// From now on no goal gets more than this, whatever its tests say.
  void cap(double seconds) {
    startCounting();
    const std::scoped_lock lock(mutex_);
    for (double& left : allowed_) left = std::min(left, seconds);
  }

  /// The work turns to a goal of which the tests have said this.
  void turnTo(Tester::Result prospect) {
    const std::scoped_lock lock(mutex_);
    charge();
    current_ = static_cast<std::size_t>(prospect);
  }

  bool isOver() {
    const std::scoped_lock lock(mutex_);
    return charge() < 0;
  }

 private:
  using Clock = std::chrono::steady_clock;
  /// A goal that fails a test gets the time to make a model of that.
  static constexpr double kForAWitness = 0.25;

  double charge() {
    if (!since_) return 0;
    const Clock::time_point now = Clock::now();
    return allowed_.at(current_) -=
           std::chrono::duration<double>(now - *std::exchange(since_, now)).count();
  }

  std::mutex mutex_;
  /// What is left, by `Tester::Result`.
  std::array<double, 3> allowed_;
  std::size_t current_ = static_cast<std::size_t>(Tester::Result::Unclear);
  std::optional<Clock::time_point> since_;
};

}  // namespace cinch
