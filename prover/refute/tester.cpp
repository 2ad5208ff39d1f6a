#include "prover/refute/tester.h"

#include "prover/refute/narrowing.h"
#include "rewrite/formula.h"

namespace cinch {
namespace {

constexpr int kQuickTests = 40;
constexpr int kThoroughTests = 250;
constexpr int kQuickNarrowings = 150;
constexpr int kThoroughNarrowings = 900;
constexpr int kRunsBetweenRestarts = 40;
constexpr std::int64_t kFuel = 2000;
/// What making the inputs of one test costs, in calls.
constexpr std::int64_t kRunCost = 20;
/// A result is unclear if more than one test in this many gives no answer.
constexpr int kClearOdds = 8;

int sizeAt(int test) {
  return test < kQuickTests ? 2 + test / 16 : 3 + test % 5;
}

}  // namespace

Tester::Tester(const Definitions& definitions, Theories* theories, const SymbolSet& constrained,
               std::uint64_t seed)
    : evaluator_(definitions, theories),
      generator_(evaluator_),
      constrained_(constrained),
      world_(evaluator_, generator_, constrained),
      seed_(seed) {}

Tester::Result Tester::testRandomly(const Routine& formula, const std::vector<Sort>& sorts,
                                    int first, int last) {
  evaluator_.setWorld(&world_);
  Values values(sorts.size());
  int stuck = 0;
  for (int test = first; test < last; ++test) {
    const HeapScope scope(evaluator_.heap());
    Random random(mixHash(seed_, static_cast<std::uint64_t>(test)));
    const Style style = Style::random(random, sizeAt(test));
    world_.reseed(random.next(), style);
    for (std::size_t i = 0; i < sorts.size(); ++i) values[i] = generator_.generate(sorts[i], style, random);
    runs_ += kRunCost;
    const Value result = evaluator_.run(formula, values, kFuel);
    if (result.isFalse()) return Result::Failed;
    if (!result.isTrue() && ++stuck > kQuickTests) break;
  }
  return stuck * kClearOdds > last - first ? Result::Unclear : Result::Passed;
}

bool Tester::survivesNarrowing(const Routine& formula, const std::vector<Sort>& sorts, Depth depth) {
  const int runs = depth == Depth::Quick ? kQuickNarrowings : kThoroughNarrowings;
  for (const int restartAfter : {0, kRunsBetweenRestarts}) {
    runs_ += runs * kRunCost / 2;
    Narrowing narrowing(evaluator_, formula, {}, sorts, constrained_, generator_.landmarks(),
                        {kFuel / 4, restartAfter, 16, seed_});
    const Narrowing::Status status = narrowing.search(runs);
    if (status != Narrowing::Status::Paused) return status == Narrowing::Status::Exhausted;
  }
  return true;
}

Tester::Result Tester::test(Term formula, Depth depth) {
  formula = standardRenaming(formula)(formula);
  const auto known = results_.find(formula);
  if (known != results_.end() && (known->second.first == Result::Failed || known->second.second >= depth)) {
    return known->second.first;
  }
  const Terms variables = variablesOf(formula);
  const std::vector<Sort> sorts = sortsOf(variables);
  const auto routine = evaluator_.compile(variables, formula);
  Result result = known != results_.end() ? known->second.first : testRandomly(*routine, sorts, 0, kQuickTests);
  const bool conditional = !formula.is(Op::Equal) || formula[0].sort()->isBool();
  if (result != Result::Failed && depth == Depth::Thorough &&
      testRandomly(*routine, sorts, kQuickTests, kThoroughTests) == Result::Failed) {
    result = Result::Failed;
  }
  if (result != Result::Failed && (conditional || depth == Depth::Thorough) &&
      !survivesNarrowing(*routine, sorts, conditional ? depth : Depth::Quick)) {
    result = Result::Failed;
  }
  results_[formula] = {result, depth};
  return result;
}

}  // namespace cinch
