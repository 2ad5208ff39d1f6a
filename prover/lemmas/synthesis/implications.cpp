#include "prover/lemmas/synthesis/implications.h"

#include "prover/lemmas/synthesis/explanations.h"

namespace cinch {

Proposals Implications::propose(const StuckGoal& goal, Term root) {
  const Symbols nearby = functionsOf(goal.formulas());
  Proposals proposals;
  for (const Relation& relation : relationsOf(goal, session_.parameters)) {
    const auto answer = [this, relation, nearby, root] {
      const std::pair key(relation.premise, relation.pattern);
      if (!findings_.contains(key)) findings_[key] = study(relation, nearby, root);
      Proposals found;

      for (const Term formula : findings_.at(key)) {
        found.push_back(
            {.formula = formula,
             .cost = session_.parameters.nextFindingCost * static_cast<double>(found.size()),
             .discount = session_.parameters.implicationsDiscount});
      }
      return found;
    };
    // How a predicate varies with its other arguments is the most often needed.
    proposals.push_back({{},
                         relation.premise.symbol() == relation.pattern.symbol()
                             ? 0
                             : session_.parameters.otherFunctionCost,
                         {},
                         answer});
  }
  return proposals;
}

Terms Implications::study(const Relation& relation, const Symbols& nearby, Term root) {
  samples_->trim();
  const TermPool pool(
      session_, *samples_, relation.pattern, relation.premise,
      vocabularyFor(relation.pattern, nearby, root, false, session_),
      {.weight = 1, .terms = session_.parameters.implicationsPoolSize, .anyOrder = true});
  return passing(
      session_,
      explainUnderPremise(pool, relation.premise, conditionsIn(pool, *samples_), *samples_),
      session_.parameters.maxImplications);
}

}  // namespace cinch
