#include "prover/invariants/guess.h"

#include <algorithm>

#include "prover/invariants/fixpoint.h"

namespace cinch {
namespace {

/// The search for a proof cannot take a turn in the meantime.
constexpr std::int64_t kStepsOnAGuess = 400000;

}  // namespace

bool sampleStates(Runs& runs) {
  constexpr int kWalks = 120;
  constexpr int kMostRounds = 40;
  constexpr int kLongestWalk = 12;
  constexpr std::size_t kEnoughStates = 150;
  constexpr std::size_t kFewestStates = 25;
  for (int round = 0; round < kMostRounds && runs.countOf(0) < kEnoughStates; ++round) {
    runs.walk(kWalks, kLongestWalk);
  }
  return runs.countOf(0) >= kFewestStates;
}

Guess guessInvariants(Session& session, const HornSystem& system, Runs& runs, Richness richness,
                      const std::function<bool(Term formula, const Terms& plain)>& trusted) {
  Checks checks(session, system);
  Invariants assumed;
  for (const Envelope& envelope : envelopesOf(system, richness, runs)) {
    const Predicate& predicate = system.predicates[assumed.size()];
    const auto needsLemmas = [&](Term formula) {
      return formula.hasCalls() ||
             std::ranges::any_of(system.clauses, [&](const HornClause& clause) {
               return clause.head.symbol() == predicate.symbol &&
                      checks.at(clause.head, formula).hasCalls();
             });
    };
    Terms plain = envelope.conjuncts();
    Terms& taken = assumed.emplace_back(plain);
    std::erase_if(plain, needsLemmas);
    std::erase_if(taken, [&](Term formula) {
      return holds(plain, formula) || !predicate.isAbout(formula) || !trusted(formula, plain);
    });
  }
  richness.calls = false;
  Fixpoint fixpoint(session, system, checks, envelopesOf(system, richness, runs), assumed);
  if (!fixpoint.run(session.spent() + kStepsOnAGuess)) return {assumed};
  const std::optional<Invariants> needed = neededPartOf(fixpoint.invariants(), system, checks);
  return {needed.value_or(fixpoint.invariants()), needed.has_value()};
}

std::optional<Invariants> sufficientInvariants(Session& session, const HornSystem& system,
                                               Runs& runs, const Richness& richness) {
  Checks checks(session, system);
  Fixpoint fixpoint(session, system, checks, envelopesOf(system, richness, runs), {});
  if (!fixpoint.run(session.spent() + kStepsOnAGuess)) return std::nullopt;
  return neededPartOf(fixpoint.invariants(), system, checks);
}

}  // namespace cinch
