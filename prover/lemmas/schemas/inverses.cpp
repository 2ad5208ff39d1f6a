// A function is injective if another undoes it.
//
//   `rev(a) = rev(b)`, as a premise   gives   `g(rev(x)) = x`, for each function `g` in sight
#include "prover/lemmas/schemas/schema.h"

namespace cinch {

Fillings inversesIn(const StuckGoal& /*goal*/, Term root, Session& session) {
  Fillings fillings;
  for (const Term premise : clauseOf(root).premises) {
    if (!premise.is(Op::Equal) || !isCall(premise[0]) || premise[0].symbol() != premise[1].symbol())
      continue;
    const Symbol* function = premise[0].symbol();
    const Terms variables = generalArgumentsOf(function);
    const Term call = session.bank.make(function, variables);
    for (std::size_t i = 0; i < variables.size(); ++i) {
      if (premise[0][i] == premise[1][i]) continue;
      Filling& filling = fillings.emplace_back();
      for (const Symbol* other : session.definitions.reachableFrom(functionsOf(root))) {
        if (other->domain == std::vector{call.sort()} && other->range == variables[i].sort())
          filling.forms.push_back(equal(session.bank.make(other, {call}), variables[i]));
      }
    }
  }
  return fillings;
}

}  // namespace cinch
