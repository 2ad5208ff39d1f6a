#include "prover/refute/suggestions.h"

#include <algorithm>

namespace cinch {
namespace {

constexpr std::size_t kLemmasShown = 5;
/// The steps come out of the time for a proof, so only this many are attacked.
constexpr std::size_t kMostAttacked = 16;
/// Enough rounds for each finder to get its turn.
constexpr int kRoundsOfAnAttack = 5;
constexpr std::int64_t kStepsOfARound = 20000;

}  // namespace

bool Suggestions::vetNext(const Agenda& agenda) {
  if (attacked_.size() == kMostAttacked || survivors(agenda).size() == kLemmasShown) return false;
  const Terms open = agenda.unprovedLemmas(kMostAttacked);
  const auto next =
      std::ranges::find_if(open, [&](Term lemma) { return !attacked_.contains(lemma); });
  if (next == open.end()) return false;
  attacked_.insert(*next);
  Goal claim = goal_;
  claim.formula = *next;
  claim.variables = variablesOf(*next);
  Refuter refuter(knowledge_, claim, true);
  for (int round = 0; round < kRoundsOfAnAttack && !refuter.hasCandidate(); ++round)
    refuter.run(kStepsOfARound);
  if (!refuter.hasCandidate()) survived_.insert(*next);
  return true;
}

Terms Suggestions::survivors(const Agenda& agenda) const {
  Terms lemmas = agenda.unprovedLemmas(std::numeric_limits<std::size_t>::max());
  std::erase_if(lemmas, [&](Term lemma) { return !survived_.contains(lemma); });
  lemmas.resize(std::min(lemmas.size(), kLemmasShown));
  return lemmas;
}

}  // namespace cinch
