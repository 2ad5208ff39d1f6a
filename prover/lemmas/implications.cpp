#include "prover/lemmas/implications.h"

#include "prover/lemmas/explanations.h"

namespace cinch {
namespace {

constexpr TermPool::Limits kPool{1, 120, true};
constexpr std::size_t kMaxFindings = 2;
/// The studies have waited their turn already.
constexpr double kFindingCost = -1.3;
constexpr double kUnlikeCost = 0.4;
constexpr double kRunnerUpCost = 0.6;

}  // namespace

Proposals Implications::propose(const StuckGoal& goal, Term root) {
  const Symbols nearby = functionsOf(goal.formulas());
  Proposals proposals;
  for (const Relation& relation : relationsOf(goal)) {
    const auto answer = [this, relation, nearby, root] {
      const std::pair key(relation.premise, relation.pattern);
      if (!findings_.contains(key)) findings_[key] = study(relation, nearby, root);
      Proposals found;
      double cost = kFindingCost;
      for (const Term formula : findings_.at(key)) {
        found.push_back({formula, std::exchange(cost, cost + kRunnerUpCost)});
      }
      return found;
    };
    // How a predicate varies with its other arguments is the most often needed.
    proposals.push_back(
        {{}, relation.premise.symbol() == relation.pattern.symbol() ? 0 : kUnlikeCost, {}, answer});
  }
  return proposals;
}

Terms Implications::study(const Relation& relation, const Symbols& nearby, Term root) {
  samples_->trim();
  const TermPool pool(session_, *samples_, relation.pattern, relation.premise,
                      vocabularyFor(relation.pattern, nearby, root, false, session_), kPool);
  return passing(
      session_,
      explainUnderPremise(pool, relation.premise, conditionsIn(pool, *samples_), *samples_),
      kMaxFindings);
}

}  // namespace cinch
