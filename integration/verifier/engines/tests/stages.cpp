#include "integration/verifier/engines/tests/stages.h"

#include <cmath>

#include "integration/verifier/ir/slices.h"
#include "integration/verifier/run/generator.h"

namespace cinch::verifier {
namespace {

// For each entry point, in the first round.
constexpr double kTests = 200;
constexpr double kStepsOfATest = 10000;
constexpr double kStepsOfTests = 1e5;
/// What the first round has left open gets so many times the steps, for its runs may be long.
constexpr double kPersistence = 8;
constexpr double kStepsOfLongRuns = 6e5;
/// An entry point that reaches more places than this has longer runs, and gets more steps.
constexpr double kUsualPlaces = 12;
constexpr double kScaleOfOverflowTests = 8;
constexpr int kLongRuns = 4;
constexpr const char* kByChance = "random tests";

mpz_class largestIn(const std::vector<Datum>& data) {
  mpz_class largest;
  for (const Datum& datum : data)
    largest = std::max({largest, mpz_class(abs(datum.number)), largestIn(datum.parts)});
  return largest;
}

bool hasOneValue(Type type) {
  return type->isProduct() && std::ranges::all_of(type->components(), hasOneValue);
}

class Tester {
 public:
  Tester(std::shared_ptr<Witnesses> witnesses, const PlaceList& places)
      : witnesses_(std::move(witnesses)),
        program_(witnesses_->program),
        ledger_(witnesses_->ledger),
        generator_(program_, ledger_.options.seed) {
    const Places wanted(places.begin(), places.end());
    for (PlaceList& reached : placesByEntry(program_)) {
      std::erase_if(reached, [&](const Place* place) { return !wanted.contains(place); });
      targets_.push_back({targets_.size(), std::move(reached)});
    }
  }

  void testAll() {
    for (const std::string& text : ledger_.takeSuspects()) witnesses_->submit(text, kFromCache, 0);
    for (Target& target : targets_) test(target, target.places, scaleOf(ledger_.round));
  }

  void testForOverflows() {
    for (Target& target : targets_) {
      PlaceList places = ledger_.open(target.places);
      std::erase_if(
          places, [&](const Place* place) { return ledger_[place].holdsOf != kUnboundedIntegers; });
      test(target, places, kScaleOfOverflowTests);
    }
  }

  /// The largest go first, for tests come nowhere near their ends.
  void persevere() {
    for (Target& target : targets_) {
      const auto runs = [&](const Budget& budget) {
        for (int left = kLongRuns; left > 0 && !target.abandoned.empty() && !budget.spent();
             --left) {
          const Input input =
              std::move(target.abandoned.extract(std::prev(target.abandoned.end())).mapped());
          budget.chargeRun(
              witnesses_->tryOut(input, kByChance, budget.left() / 2 * Budget::kOperationsInAStep)
                  .steps);
        }
      };
      if (!target.abandoned.empty())
        ledger_.work(target.places, kStepsOfLongRuns * scaleOf(ledger_.round), runs, true);
      target.abandoned.clear();
    }
  }

 private:
  /// An entry point.
  struct Target {
    std::size_t entry;
    PlaceList places;
    std::size_t tried = 0;
    /// Steps, of the runs that ended and of those that did not. Huge inputs wait while the
    /// latter have cost more.
    std::int64_t used = 0;
    std::int64_t wasted = 0;
    /// By the largest number in each.
    std::map<mpz_class, Input> abandoned;
  };

  void test(Target& target, const PlaceList& places, double scale) {
    const double size = std::max(static_cast<double>(target.places.size()) / kUsualPlaces, 1.0);
    const auto tests = [&](const Budget& budget) {
      if (settleByTheOnlyRun(target, budget) || !witnesses_->areSought()) return;
      std::size_t accepted = 0;
      for (double left = kTests * scale; left > 0 && !budget.spent(); --left) {
        const std::optional<Execution> run =
            testOnce(target, static_cast<std::int64_t>(kStepsOfATest * std::sqrt(scale)));
        if (!run) break;
        budget.chargeRun(run->steps);
        accepted += run->end == Execution::End::Rejected ? 0 : 1;
        if (run->place != nullptr && ledger_.open(places).empty()) break;
      }
      for (const Place* place : places)
        ledger_.amend(
            place, [&](Finding& finding) { finding.tests = finding.tests.value_or(0) + accepted; });
    };
    ledger_.work(places, kStepsOfTests * scale * size * (ledger_.round > 0 ? kPersistence : 1),
                 tests, true);
  }

  std::optional<Execution> testOnce(Target& target, std::int64_t steps) {
    auto arguments = generator_.argumentsFor(program_.entries[target.entry].inputs, ++target.tried,
                                             target.wasted <= target.used + steps * kLongRuns);
    if (!arguments) return std::nullopt;
    Input input{target.entry, std::move(*arguments)};
    Execution run = witnesses_->tryOut(input, kByChance, steps, generator_.surroundings());
    const bool abandoned = run.end == Execution::End::Abandoned;
    (abandoned ? target.wasted : target.used) += run.steps + Budget::kOperationsToStartARun;
    const mpz_class size =
        abandoned ? std::max(largestIn(input.arguments), largestIn(run.unknowns)) : kLargestCount;
    if (size < kLargestCount && run.steps >= steps)
      target.abandoned.try_emplace(
          size, Input{input.entry, std::move(input.arguments), run.unknowns, run.choices});
    return run;
  }

  bool settleByTheOnlyRun(const Target& target, const Budget& budget) {
    Input input;
    for (const Parameter& parameter : program_.entries[0].inputs) {
      if (!hasOneValue(parameter.type)) return false;
      input.arguments.push_back(simplestDatum(parameter.type).value());
    }
    if (program_.entries.size() > 1) return false;
    const Execution run =
        witnesses_->tryOut(input, kByChance, budget.left() * Budget::kOperationsInAStep / 2);
    budget.chargeRun(run.steps);
    if (!run.unknowns.empty() || !run.choices.empty() || run.ambiguous ||
        run.end > Execution::End::Failed)
      return false;
    for (const Place* place : ledger_.open(target.places)) {
      if (place != run.place || ledger_[place].wraps)
        ledger_.prove(place, {.method = "its only run"});
    }
    return true;
  }

  std::shared_ptr<Witnesses> witnesses_;
  const Program& program_;
  Ledger& ledger_;
  Generator generator_;
  std::vector<Target> targets_;
};

}  // namespace

TestStages testStages(std::shared_ptr<Witnesses> witnesses, const PlaceList& places) {
  const auto tester = std::make_shared<Tester>(std::move(witnesses), places);
  return {stageOf([tester] { tester->testAll(); }), stageOf([tester] { tester->persevere(); }),
          stageOf([tester] { tester->testForOverflows(); })};
}

}  // namespace cinch::verifier
