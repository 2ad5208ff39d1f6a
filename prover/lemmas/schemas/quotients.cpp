// A bound on a quotient, such as a mean, does not survive an induction step. The same bound on its
// dividend does.
//   `total(xs) div count(xs) <= 100`   gives   `total(xs) <= 100 * count(xs)`
#include <algorithm>

#include "prover/lemmas/schemas/schema.h"
#include "rewrite/polynomial.h"

namespace cinch {
namespace {

/// What the comparisons in `claim` might hold a quotient to: their constants and their variables.
Terms limitsIn(Term claim, const Session& session) {
  TermBank& bank = claim.bank();
  Terms limits{bank.numeral(0)};
  for (const Term comparison : subtermsWith(claim, Op::AtMost)) {
    const Polynomial difference = Polynomial::difference(comparison[0], comparison[1]);
    addNew(limits, bank.numeral(abs(difference.constant())));
    for (const auto& monomial : difference.monomials()) {
      if (monomial.product.is(Op::Variable)) addNew(limits, monomial.product);
    }
  }
  limits.resize(std::min(limits.size(), session.parameters.maxQuotientLimits));
  return limits;
}

}  // namespace

Fillings quotientsIn(const StuckGoal& goal, Term root, Session& session) {
  if (goal.speculative || !goal.fromRoot) return {};
  const Clause clause = session.library.normalClause(root);
  Terms premises = clause.premises;
  std::erase_if(premises, [](Term premise) { return !premise.is(Op::Function); });
  Fillings fillings;
  for (const Term quotient : subtermsWhere(clause.conclusion, [](Term term) {
         return term.is(Op::Divide) && isCall(term[0]) &&
                (term[1].hasCalls() || term[1].is(Op::Size));
       })) {
    for (const Term limit : limitsIn(clause.conclusion, session)) {
      const Term scaled = limit * quotient[1];
      const Terms bounds{implies(premises, atMost(quotient[0], scaled)),
                         implies(premises, atMost(scaled, quotient[0]))};
      fillings.push_back({bounds, 2, Substitution()});
    }
  }
  return fillings;
}

}  // namespace cinch
