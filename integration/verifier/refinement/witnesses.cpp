#include "integration/verifier/refinement/witnesses.h"

namespace cinch::lambda {
namespace {

using verifier::endOfARun;
using verifier::Level;

constexpr std::int64_t kStepsOfShrinking = 4000000;
/// Beside its steps: its input has to be made.
constexpr std::int64_t kCostOfARun = 100;

constexpr int kLongRuns = 4;
/// No run gets through a loop with many more turns.
constexpr int kLargestCount = 100000;

mpz_class largestIn(const std::vector<Datum>& data) {
  mpz_class largest;
  for (const Datum& datum : data) {
    largest = std::max({largest, mpz_class(abs(datum.number)), largestIn(datum.parts)});
  }
  return largest;
}

bool hasOneValue(Type type) {
  return type->isProduct() && std::ranges::all_of(type->components(), hasOneValue);
}

}  // namespace

Witnesses::Witnesses(const Program& program, const Notation& notation,
                     const verifier::CheckOptions& options, std::vector<Finding> known,
                     const verifier::Observer& observer)
    : findings(std::move(known)),
      program_(program),
      notation_(notation),
      options_(options),
      observer_(observer),
      generator_(program, options.seed) {
  for (std::size_t i = 0; i < findings.size(); ++i) positions_[findings[i].place] = i;
}

bool Witnesses::isWanted(const Place* place, bool wraps) const {
  if (!options_.seeksWitnesses || !positions_.contains(place)) return false;
  const Finding& finding = findings[positions_.at(place)];
  if (place->undefined) return !finding.final;
  return finding.level != Level::Witnessed || (!finding.final && !wraps);
}

void Witnesses::runSuspects() {
  for (const std::string& text : options_.suspects) submit(text, verifier::kFromCache, 0, false);
}

void Witnesses::test(std::size_t count, std::int64_t steps, const Budget& budget) {
  const Surroundings random{[&](const Question& question) { return generator_.answer(question); }};
  for (; options_.seeksWitnesses && count > 0 && !budget.spent(); --count) {
    const std::optional<std::vector<Datum>> arguments = generator_.nextArguments();
    if (!arguments) return;
    Execution execution =
        execute(program_, *arguments, random, {steps, options_.maxDepth, budget.end});
    budget.chargeRun(execution.steps + kCostOfARun);
    if (isWanted(execution.place, execution.wraps)) {
      tryOut({*arguments, std::move(execution.unknowns)}, "random tests", steps);
    } else if (execution.end == Execution::End::Abandoned) {
      Input input{*arguments, std::move(execution.unknowns)};
      const mpz_class size = std::max(largestIn(input.arguments), largestIn(input.unknowns));
      if (size <= kLargestCount) abandoned_.try_emplace(size, std::move(input));
    }
  }
}

/// The largest go first, for tests come nowhere near their ends.
void Witnesses::persevere(const Budget& budget) {
  for (int left = kLongRuns; left > 0 && !abandoned_.empty() && !budget.spent(); --left) {
    const Input input = std::move(abandoned_.extract(std::prev(abandoned_.end())).mapped());
    const std::int64_t steps = budget.left() / 2 * Budget::kOperationsInAStep;
    const Execution execution = execute(program_, input, {steps, options_.maxDepth, budget.end});
    budget.chargeRun(execution.steps);
    if (isWanted(execution.place, execution.wraps)) tryOut(input, "random tests", steps);
  }
  abandoned_.clear();
}

void Witnesses::tryOut(const Input& input, const std::string& method, std::int64_t steps) {
  const Execution first = execute(program_, input, {steps, options_.maxDepth, endOfARun(steps)});
  if (!isWanted(first.place, first.wraps)) return;
  // A smaller input may well run for ever.
  constexpr std::int64_t kSpareSteps = 1000;
  const Limits limits{2 * first.steps + kSpareSteps, options_.maxDepth,
                      endOfARun(kStepsOfShrinking + first.steps)};
  std::int64_t spent = 0;
  Input small = shrunk({input.arguments, first.unknowns}, [&](const Input& smaller) {
    if (spent > kStepsOfShrinking) return false;
    const Execution execution = execute(program_, smaller, limits);
    spent += execution.steps;
    return execution.place == first.place && (first.wraps || !execution.wraps);
  });
  Execution last = execute(program_, small, {limits.steps, limits.depth});
  small.unknowns = std::move(last.unknowns);
  submit(notation_.textOf(small), method, limits.steps, last.wraps && !program_.limits.empty());
}

void Witnesses::submit(const std::string& text, const std::string& method, std::int64_t steps,
                       bool wraps) {
  const Place* place =
      notation_.replay(text, {.depth = options_.maxDepth, .end = endOfARun(steps)});
  if (!isWanted(place, wraps)) return;
  Finding& finding = findingAt(place);
  if (place->undefined) {
    // The real program need not fail there.
    finding = {.place = place,
               .tried = {text + " comes to it, and what happens then is undefined"},
               .seconds = finding.seconds};
  } else {
    finding = witnessed(finding, text, method);
  }
  finding.wraps = wraps && !place->undefined;
  finding.final = !finding.wraps;
  observer_.changed(positionOf(place), finding);
}

std::optional<const Place*> Witnesses::onlyRun(const Budget& budget) {
  Input input;
  for (const Parameter& parameter : program_.inputs) {
    if (!hasOneValue(parameter.type)) return std::nullopt;
    input.arguments.push_back(simplestDatum(parameter.type).value());
  }
  const Execution execution = execute(
      program_, input, {budget.left() * Budget::kOperationsInAStep, options_.maxDepth, budget.end});
  budget.chargeRun(execution.steps);
  if (!execution.unknowns.empty() || execution.ambiguous || execution.end > Execution::End::Failed)
    return std::nullopt;
  tryOut(input, "random tests", execution.steps + 1);
  return execution.place;
}

}  // namespace cinch::lambda
