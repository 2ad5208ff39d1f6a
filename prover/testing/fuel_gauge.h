#pragma once

#include "rewrite/evaluator.h"

namespace cinch {

/// Runs tests with ample fuel, but cuts it while endless runs take more than their share of the
/// time, as they do for a function that loops on every negative number.
class FuelGauge {
 public:
  explicit FuelGauge(std::int64_t ample) : ample_(ample) {}

  Value run(Evaluator& evaluator, const Routine& formula, std::span<const Value> arguments) {
    const bool sparing = wasted_ * kShare > total_ + kFreeRuns * ample_;
    const std::int64_t before = evaluator.spent();
    const Value value = evaluator.run(formula, arguments, sparing ? ample_ / kCut : ample_);
    const std::int64_t used = evaluator.spent() - before;
    total_ += used;
    if (!sparing && used * 2 > ample_ && !value.isTrue() && !value.isFalse()) wasted_ += used;
    return value;
  }

 private:
  static constexpr std::int64_t kShare = 5;
  static constexpr std::int64_t kFreeRuns = 10;
  static constexpr std::int64_t kCut = 80;

  std::int64_t ample_;
  std::int64_t total_ = 0;
  std::int64_t wasted_ = 0;
};

}  // namespace cinch
