#include "prover/invariants/guess.h"

#include <algorithm>

#include "prover/invariants/cell_sampler.h"
#include "prover/invariants/fixpoint.h"
#include "prover/invariants/wording.h"
#include "prover/search/subgoal/products.h"

namespace cinch {

bool sampleStates(Runs& runs, const Session& session) {
  constexpr std::int64_t kStepsOnSamples = 30000;
  constexpr int kWalks = 120;
  constexpr int kMostRounds = 40;
  constexpr int kLongestWalk = 12;
  constexpr std::size_t kEnoughStates = 150;
  constexpr std::size_t kFewestStates = 25;
  const std::int64_t until = session.spent() + kStepsOnSamples;
  for (int round = 0; round < kMostRounds && runs.countOf(0) < kEnoughStates; ++round) {
    runs.walk(kWalks, kLongestWalk, until);
  }
  return runs.countOf(0) >= kFewestStates;
}

Guess guessInvariants(Session& session, const HornSystem& system, Runs& runs, Richness richness,
                      const std::function<bool(Term formula, const Terms& plain)>& trusted,
                      const Grounding& grounding) {
  Checks checks(session, system, grounding);
  Invariants assumed;
  for (const Envelope& envelope : envelopesOf(system, richness, runs)) {
    const Predicate& predicate = system.predicates[assumed.size()];
    const auto needsLemmas = [&](Term formula) {
      return formula.hasCalls() || dividesByATerm({formula}) ||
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
  if (!fixpoint.run(session.spent() + session.parameters.invariantSteps)) return {assumed, assumed};
  Guess guess{fixpoint.invariants(), fixpoint.invariants()};
  if (std::ranges::none_of(system.clauses, &HornClause::isQuery)) return guess;
  for (std::size_t i = 0; i < assumed.size(); ++i) {
    std::erase_if(guess.lean[i], [&](Term formula) { return holds(assumed[i], formula); });
  }
  if (const auto needed = neededPartOf(guess.lean, system, checks)) return {*needed, *needed, true};
  for (const HornClause& clause : system.clauses) {
    if (!clause.isQuery() || guess.lean == guess.all) continue;
    std::optional<Grounds> grounds = checks.grounds(clause, guess.all, clause.head);
    for (std::size_t i = 0; i < assumed.size(); ++i) {
      for (const Term formula : grounds ? (*grounds)[i] : guess.all[i])
        addNew(guess.lean[i], formula);
    }
  }
  const auto needed = neededPartOf(guess.lean, system, checks);
  return needed ? Guess{*needed, *needed, true} : guess;
}

std::optional<Invariants> sufficientInvariants(Session& session, const HornSystem& system,
                                               Runs& runs, const Richness& richness) {
  Checks checks(session, system);
  Fixpoint fixpoint(session, system, checks, envelopesOf(system, richness, runs), {});
  if (!fixpoint.run(session.spent() + session.parameters.invariantSteps)) return std::nullopt;
  return neededPartOf(fixpoint.invariants(), system, checks);
}

std::optional<Invariants> sufficientCellInvariants(Session& session, const HornSystem& system,
                                                   Runs& runs) {
  constexpr std::int64_t kStepsOnCells = 3000000;
  if (!hasCells(system)) return std::nullopt;
  const std::int64_t until = session.spent() + kStepsOnCells;
  const Richness plain{.sums = false};
  Checks checks(session, system, {.unfolds = true});
  Fixpoint basic(session, system, checks, envelopesOf(system, plain, runs), {});
  if (!basic.run(until)) return std::nullopt;
  CellSampler sampler(session, system, basic.invariants());
  for (const CellRichness richness : {CellRichness::Suggested, CellRichness::Compared}) {
    Fixpoint fixpoint(session, system, checks, envelopesOf(system, plain, runs), basic.invariants(),
                      sampler.factsOf(richness));
    if (!fixpoint.run(until)) break;
    if (const auto needed = neededPartOf(fixpoint.invariants(), system, checks)) {
      return reworded(withoutSpareFormulas(*needed, system, checks), system);
    }
  }
  return std::nullopt;
}

}  // namespace cinch
