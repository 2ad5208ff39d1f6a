#include "integration/verifier/checking/witnesses.h"

#include "integration/verifier/checking/shrink.h"

namespace cinch::verifier {
namespace {

// In the first round. Each later one has eight times the tests.
constexpr std::size_t kTests = 150;
constexpr std::int64_t kStepsForATest = 30000;
constexpr std::size_t kLargestTest = 5;
/// Beside its steps: its input has to be made.
constexpr std::int64_t kCostOfARun = 100;
/// For each step, against one of a run that ends: its deep stack has to be unwound.
constexpr std::int64_t kCostOfAbandoning = 10;
/// Endless recursion would fill the whole stack at once. So a run gets depth as it gets steps.
constexpr std::int64_t kStepsForALevel = 32;
/// A witness is worth running and making readable, even when its place has no time left.
constexpr double kSecondsOfGrace = 0.04;

}  // namespace

Execution Witnesses::run(const Input& input, const Oracle& oracle, const std::string& method,
                         std::int64_t steps, const Budget& budget) {
  const Clock::time_point end = std::max(budget.end, after(kSecondsOfGrace));
  const std::size_t depth =
      std::min<std::size_t>(std::max(steps / kStepsForALevel, kStepsForATest), maxDepth_);
  Execution execution = execute(program_, input, {steps, depth, end}, oracle);
  budget.chargeRun(execution.steps + kCostOfARun);
  if (execution.end != Execution::End::Failed || !listener_.wanted(execution.place)) {
    return execution;
  }
  const Limits shrinking{2 * execution.steps + kStepsForATest, depth,
                         std::max(end, after(kSecondsOfGrace))};
  listener_.found(shrink(program_, {input.entry, input.arguments, execution.choices},
                         execution.place, shrinking),
                  method, shrinking.steps);
  return execution;
}

Execution Witnesses::run(const Input& input, const Oracle& oracle, const std::string& method,
                         const Budget& budget) {
  // A model may ask for a countdown from a billion.
  constexpr int kSteps = 2000000;
  return run(input, oracle, method, budget.grown(kSteps), budget);
}

void Witnesses::test(const Function& entry, const Place* place, const Budget& budget) {
  Tally& tally = tallies_[&entry];
  const int round = std::min(budget.round, 8);
  for (; tally.tried < kTests << (3 * round) && listener_.wanted(place) && !budget.spent();
       ++tally.tried) {
    const std::size_t size = 1 + tally.tried % (kLargestTest << std::min(round, 2));
    const Oracle oracle = [&](const Choice& choice) {
      return generator_.generate(choice.resultType(), size);
    };
    const Input input =
        generator_.inputFor(entry, size, kCostOfAbandoning * tally.wasted <= tally.used);
    const Execution execution =
        run(input, oracle, "random testing", kStepsForATest << round, budget);
    const bool finished =
        execution.end == Execution::End::Returned || execution.end == Execution::End::Failed;
    tally.finished += finished ? 1 : 0;
    (execution.end == Execution::End::Abandoned ? tally.wasted : tally.used) += execution.steps + 1;
  }
}

std::size_t Witnesses::testsOf(const Function& entry) const {
  const auto found = tallies_.find(&entry);
  return found == tallies_.end() ? 0 : found->second.finished;
}

}  // namespace cinch::verifier
