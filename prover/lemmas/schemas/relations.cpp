// What the derivations of an inductive predicate rule out.
//
//   `step(a, b)` and `step(a, c)`     give   `step(x, y) and step(x, z) => y = z`
//   `forall n. halts(n)`, at zero     gives  `not halts(0)`
#include "prover/lemmas/schemas/schema.h"
#include "rewrite/predicates.h"

namespace cinch {
namespace {

/// That the other arguments of `predicate` determine the one at `position`.
Term determinism(const Symbol* predicate, std::size_t position) {
  TermBank& bank = *predicate->bank;
  const Terms first = generalArgumentsOf(predicate);
  Terms second = first;
  second[position] = bank.scratchVariable(first[position].sort(), first.size());
  return implies({bank.make(predicate, first), bank.make(predicate, second)},
                 equal(first[position], second[position]));
}

}  // namespace

Fillings relationsIn(const StuckGoal& goal, Term /*root*/, Session& session) {
  if (!session.bank.hasRules()) return {};
  Terms facts = goal.forms.front().clause.premises;
  std::erase_if(facts, std::not_fn(isInductive));
  Fillings fillings;
  for (const Term a : facts) {
    for (const Term b : facts) {
      if (a.symbol() != b.symbol() || !(a < b) || a.arity() < 2) continue;
      const auto [at, other] = std::ranges::mismatch(a.arguments(), b.arguments());
      if (std::equal(at + 1, a.arguments().end(), other + 1))
        fillings.push_back(
            {{determinism(a.symbol(), static_cast<std::size_t>(at - a.arguments().begin()))}});
    }
  }
  for (const Term instance : goal.background) {
    if (isInductive(instance) && instance.isGround())
      fillings.push_back({.forms = {negation(instance)}, .untestable = true});
  }
  return fillings;
}

}  // namespace cinch
