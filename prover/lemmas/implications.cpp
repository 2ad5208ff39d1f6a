#include "prover/lemmas/implications.h"

#include "prover/lemmas/explanations.h"

namespace cinch {
namespace {

constexpr TermPool::Limits kPool{1, 120, true};
constexpr std::size_t kMaxFindings = 2;
/// The studies have waited their turn already.
constexpr double kFindingCost = -1.0;
constexpr double kRunnerUpCost = 0.6;

}  // namespace

Proposals Implications::propose(const StuckGoal& goal, Term root) {
  const Symbols nearby = functionsOf(goal.formulas());
  Proposals proposals;
  for (const Relation& relation : relationsOf(goal)) {
    const std::pair key(relation.premise, relation.pattern);
    if (!findings_.contains(key)) findings_[key] = study(relation, nearby, root);
    double cost = kFindingCost;
    for (const Term formula : findings_.at(key)) proposals.push_back({formula, std::exchange(cost, cost + kRunnerUpCost)});
  }
  return proposals;
}

Terms Implications::study(const Relation& relation, const Symbols& nearby, Term root) {
  samples_->trim();
  const TermPool pool(session_, *samples_, relation.pattern, relation.premise,
                      vocabularyFor(relation.pattern, nearby, root, false, session_), kPool);
  return passing(session_, explainUnderPremise(pool, relation.premise, conditionsIn(pool, *samples_), *samples_), kMaxFindings);
}

}  // namespace cinch
