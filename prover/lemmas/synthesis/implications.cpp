// Explores what a given predicate implies for the other calls on the same structure, as in
// `leftist(h) => rank(h) = height(h)` or `above(y, xs) and x < y => count(x, xs) = 0`.
#include "prover/lemmas/synthesis/explanations.h"
#include "prover/lemmas/synthesis/fragments.h"
#include "prover/lemmas/synthesis/sources.h"

namespace cinch {
namespace {

class Implications {
 public:
  Implications(Session& session, std::shared_ptr<Samples> samples)
      : session_(session), samples_(std::move(samples)) {}

  Proposals propose(const StuckGoal& goal, Term root) {
    const Symbols nearby = functionsOf(goal.formulas());
    Proposals proposals;
    for (const Relation& relation : relationsOf(goal, session_.parameters)) {
      const auto answer = [this, relation, nearby, root] {
        const std::pair key(relation.premise, relation.pattern);
        if (!findings_.contains(key)) findings_[key] = study(relation, nearby, root);
        Proposals found;
        for (const Term formula : findings_.at(key)) {
          const double cost = parameters_.nextFindingCost * static_cast<double>(found.size());
          found.push_back(
              {.formula = formula, .cost = cost, .discount = parameters_.implicationsDiscount});
        }
        return found;
      };
      // How a predicate varies with its other arguments is the most often needed.
      const bool same = relation.premise.symbol() == relation.pattern.symbol();
      proposals.push_back({.cost = same ? 0 : parameters_.otherFunctionCost, .later = answer});
    }
    return proposals;
  }

 private:
  Terms study(const Relation& relation, const Symbols& nearby, Term root) {
    samples_->trim();
    const TermPool pool(session_, *samples_, relation.pattern, relation.premise,
                        vocabularyFor(relation.pattern, nearby, root, false, session_),
                        {.weight = 1, .terms = parameters_.implicationsPoolSize, .anyOrder = true});
    const Terms found =
        explainUnderPremise(pool, relation.premise, conditionsIn(pool, *samples_), *samples_);
    return passing(session_, found, parameters_.maxImplications);
  }

  Session& session_;
  const Parameters& parameters_ = session_.parameters;
  std::shared_ptr<Samples> samples_;
  std::map<std::pair<Term, Term>, Terms> findings_;
};

}  // namespace

Proposer implicationSource(Session& session, const std::shared_ptr<Samples>& samples) {
  return std::bind_front(&Implications::propose, std::make_shared<Implications>(session, samples));
}

}  // namespace cinch
