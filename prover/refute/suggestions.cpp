#include "prover/refute/suggestions.h"

#include <algorithm>

namespace cinch {

bool Suggestions::vetNext(const Agenda& agenda) {
  if (vetted_.size() == knowledge_.session.parameters.suggestionsVetted ||
      survivors(agenda).size() == knowledge_.session.parameters.suggestionsShown)
    return false;
  const Terms open = agenda.unprovedLemmas(knowledge_.session.parameters.suggestionsVetted);
  const auto next =
      std::ranges::find_if(open, [&](Term lemma) { return !vetted_.contains(lemma); });
  if (next == open.end()) return false;
  vetted_.insert(*next);
  Goal claim = goal_;
  claim.formula = *next;
  claim.variables = variablesOf(*next);
  Refuter refuter(knowledge_, claim, true);
  for (int round = 0; round < knowledge_.session.parameters.vettingTurns && !refuter.hasCandidate();
       ++round)
    refuter.run(knowledge_.session.parameters.vettingSteps);
  if (!refuter.hasCandidate()) survived_.insert(*next);
  return true;
}

Terms Suggestions::survivors(const Agenda& agenda) const {
  Terms lemmas = agenda.unprovedLemmas(std::numeric_limits<std::size_t>::max());
  std::erase_if(lemmas, [&](Term lemma) { return !survived_.contains(lemma); });
  lemmas.resize(std::min(lemmas.size(), knowledge_.session.parameters.suggestionsShown));
  return lemmas;
}

}  // namespace cinch
