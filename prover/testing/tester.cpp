#include "prover/testing/tester.h"

#include "prover/testing/growth.h"
#include "prover/testing/narrowing.h"
#include "prover/testing/premises.h"
#include "rewrite/formula.h"

namespace cinch {
namespace {

constexpr int kProbes = 12;
constexpr int kRunsBetweenRestarts = 40;
constexpr int kLargestNarrowedSize = 10;
constexpr std::int64_t kFuel = 2000;
/// What making one input costs, in calls.
constexpr std::int64_t kRunCost = 8;
/// A result is unclear if more than one test in this many gives no answer.
constexpr int kClearOdds = 8;

}  // namespace

Tester::Tester(const Definitions& definitions, Theories* theories, const SymbolSet& constrained,
               const Deadline& deadline, std::uint64_t seed, const Parameters& parameters)
    : evaluator_(definitions, theories),
      generator_(evaluator_),
      constrained_(constrained),
      deadline_(deadline),
      world_(evaluator_, generator_, constrained),
      seed_(seed),
      parameters_(parameters) {
  world_.interpretBy(models_);
  generator_.drawFrom(exemplars_);
}

void Tester::growInputsFor(Term formula) {
  if (!parameters_.growth) return;
  evaluator_.setWorld(&world_);
  world_.reseed(seed_, {});
  for (const Term premise : clauseOf(formula).premises) {
    if (!premise.is(Op::Function) || !grown_.insert(standardRenaming(premise)(premise)).second)
      continue;
    deadline_.check();
    const Terms more =
        exemplarsFor(premise, evaluator_, generator_, parameters_.growthSteps, seed_);
    if (more.empty()) continue;
    runs_ += kRunCost * parameters_.growthSteps;
    append(exemplars_, more);
    results_.clear();
  }
}

void Tester::assume(const Terms& axioms, const Symbols& open) {
  results_.clear();
  if (!parameters_.axiomModels || open.empty() || open.size() > parameters_.maxModelledFunctions)
    return;
  std::vector<std::pair<std::unique_ptr<Routine>, std::vector<Sort>>> compiled;
  for (const Term axiom : axioms) {
    const Terms variables = variablesOf(axiom);
    compiled.emplace_back(evaluator_.compile(variables, axiom), sortsOf(variables));
  }
  const auto plausible = [&](const AxiomModel& candidate) {
    models_ = {candidate};
    const bool whole = candidate.size() == open.size();
    return std::ranges::none_of(compiled, [&](const auto& axiom) {
      const int tests = whole ? parameters_.thoroughTests : parameters_.quickTests;
      return testRandomly(*axiom.first, axiom.second, 0, tests) == Result::Failed;
    });
  };
  models_ = modelsAmong(open, plausible, parameters_.modelTries);
  // Whatever happens to hold in a single model would pass for a law.
  if (models_.size() == 1) models_.clear();
}

Value Tester::runTest(const Routine& formula, const std::vector<Sort>& sorts, int number) {
  deadline_.check();
  evaluator_.setWorld(&world_);
  const HeapScope scope(evaluator_.heap());
  Random random(mixHash(seed_, static_cast<std::uint64_t>(number)));
  const int size = number < parameters_.quickTests ? 2 + number / 16 : 3 + number % 5;
  Style style = Style::random(random, size);
  // A lemma that has come through the quick tests is seldom broken by more of the same.
  if (number >= parameters_.quickTests) {
    style.landmarks = style.landmarks || number % 4 == 1;
    style.far = number % 8 == 2;
    if (number % 16 == 0) style.size += 4;
  }
  world_.reseed(random.next(), style);
  Values values(sorts.size());
  for (std::size_t i = 0; i < sorts.size(); ++i) {
    values[i] = generator_.generate(sorts[i], style, random);
  }
  runs_ += kRunCost * static_cast<std::int64_t>(sorts.size());
  return evaluator_.run(formula, values, kFuel);
}

Tester::Result Tester::testRandomly(const Routine& formula, const std::vector<Sort>& sorts,
                                    int first, int last) {
  int stuck = 0;
  for (int test = first; test < last; ++test) {
    const Value result = runTest(formula, sorts, test);
    if (result.isFalse()) return Result::Failed;
    if (!result.isTrue() && ++stuck > parameters_.quickTests) break;
  }
  return stuck * kClearOdds > last - first ? Result::Unclear : Result::Passed;
}

/// Whether random inputs seldom put the formula to the test: they miss its premises, or make both
/// sides of an equivalence false.
bool Tester::isSparse(Term formula, const Terms& variables) {
  const Clause clause = clauseOf(formula);
  Terms conditions = clause.premises;
  if (clause.conclusion.is(Op::Equal) && clause.conclusion[0].sort()->isBool()) {
    conditions.push_back(clause.conclusion[0]);
  }
  if (clause.conclusion.is(Op::Not) && !clause.conclusion[0].is(Op::AtMost)) return true;
  if (conditions.empty()) return false;
  const auto routine = evaluator_.compile(variables, conjunction(formula.bank(), conditions));
  int hits = 0;
  for (int test = parameters_.quickTests; test < parameters_.quickTests + kProbes; ++test) {
    hits += runTest(*routine, sortsOf(variables), test).isTrue() ? 1 : 0;
  }
  return hits < kProbes / 3;
}

bool Tester::survivesNarrowing(const Routine& formula, const std::vector<Sort>& sorts, int runs) {
  for (const auto order : {Narrowing::Order::BySize, Narrowing::Order::AtRandom}) {
    runs_ += runs * kRunCost;
    Narrowing narrowing(evaluator_, formula, {}, sorts, constrained_, generator_.landmarks(),
                        {.fuel = kFuel / 4,
                         .order = order,
                         .restartAfter = kRunsBetweenRestarts,
                         .largestRandomSize = kLargestNarrowedSize,
                         .seed = seed_});
    Narrowing::Status status = Narrowing::Status::Paused;
    for (int run = 0; run < runs && status == Narrowing::Status::Paused; ++run) {
      deadline_.check();
      status = narrowing.search(1);
    }
    if (status != Narrowing::Status::Paused) return status == Narrowing::Status::Exhausted;
  }
  return true;
}

bool Tester::isWellTested(Term formula) {
  return !isSparse(formula, variablesOf(formula)) &&
         test(formula, Depth::Thorough) == Result::Passed;
}

Tester::Result Tester::test(Term formula, Depth depth) {
  formula = withPremisesSolved(formula);
  formula = standardRenaming(formula)(formula);
  const auto known = results_.find(formula);
  if (known != results_.end() &&
      (known->second.first == Result::Failed || known->second.second >= depth)) {
    return known->second.first;
  }
  const Terms variables = variablesOf(formula);
  const std::vector<Sort> sorts = sortsOf(variables);
  const auto routine = evaluator_.compile(variables, formula);
  Result result = known != results_.end()
                      ? known->second.first
                      : testRandomly(*routine, sorts, 0, parameters_.quickTests);
  if (result != Result::Failed && depth == Depth::Thorough &&
      testRandomly(*routine, sorts, parameters_.quickTests, parameters_.thoroughTests) ==
          Result::Failed) {
    result = Result::Failed;
  }
  if (result != Result::Failed) {
    const int steps = depth == Depth::Quick ? parameters_.quickTests : parameters_.thoroughTests;
    if (formula.is(Op::Or)) runs_ += kRunCost * steps;
    if (failsOnAWalk(formula, evaluator_, generator_, world_, steps, seed_))
      result = Result::Failed;
  }
  if (result != Result::Failed && isSparse(formula, variables) &&
      !survivesNarrowing(
          *routine, sorts,
          depth == Depth::Quick ? parameters_.quickNarrowings : parameters_.thoroughNarrowings)) {
    result = Result::Failed;
  }
  results_[formula] = {result, depth};
  return result;
}

}  // namespace cinch
