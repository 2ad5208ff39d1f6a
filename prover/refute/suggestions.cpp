#include "prover/refute/suggestions.h"

#include <algorithm>

#include "rewrite/predicates.h"

namespace cinch {

bool Suggestions::vetNext(const Agenda& agenda) {
  if (vetted_.size() == parameters_.suggestionsVetted ||
      survivors(agenda).size() == parameters_.suggestionsShown)
    return false;
  const Terms open = agenda.unprovedLemmas(parameters_.suggestionsVetted);
  const auto next =
      std::ranges::find_if(open, [&](Term lemma) { return !vetted_.contains(lemma); });
  if (next == open.end()) return false;
  vetted_.insert(*next);
  const auto canonical = [&](Term formula) {
    return canonicalForm(formula, knowledge_.session.library, knowledge_.session.solver);
  };
  // An instance of the goal only restates it, and tests that cannot find derivations vouch for
  // nothing.
  if (Substitution values; match(canonical(goal_.formula), canonical(*next), values)) return true;
  if (mentionsInductive(*next) && !knowledge_.session.tester.passes(*next)) return true;
  Goal claim = goal_;
  claim.formula = *next;
  claim.variables = variablesOf(*next);
  Refuter refuter(knowledge_, claim, true);
  for (int round = 0; round < parameters_.vettingTurns && !refuter.hasCandidate(); ++round)
    refuter.run(parameters_.vettingSteps);
  if (!refuter.hasCandidate()) survived_.insert(*next);
  return true;
}

Terms Suggestions::survivors(const Agenda& agenda) const {
  Terms lemmas = agenda.unprovedLemmas(std::numeric_limits<std::size_t>::max());
  std::erase_if(lemmas, [&](Term lemma) { return !survived_.contains(lemma); });
  lemmas.resize(std::min(lemmas.size(), parameters_.suggestionsShown));
  return lemmas;
}

}  // namespace cinch
