#include "prover/lemmas/quotients.h"

#include <algorithm>

#include "prover/lemmas/milestones.h"
#include "prover/search/trigger.h"
#include "rewrite/polynomial.h"

namespace cinch {
namespace {

constexpr std::size_t kMostLimits = 6;
constexpr double kCostOfAScaledBound = -1.0;

/// What the comparisons in `claim` might hold a quotient to: their constants and their variables.
Terms limitsIn(Term claim) {
  TermBank& bank = claim.bank();
  Terms limits{bank.numeral(0)};
  for (const Term comparison :
       subtermsWhere(claim, [](Term term) { return term.is(Op::AtMost); })) {
    const Polynomial difference = Polynomial::difference(comparison[0], comparison[1]);
    addNew(limits, bank.numeral(abs(difference.constant())));
    for (const auto& monomial : difference.monomials()) {
      if (monomial.product.is(Op::Variable)) addNew(limits, monomial.product);
    }
  }
  limits.resize(std::min(limits.size(), kMostLimits));
  return limits;
}

}  // namespace

Proposals Quotients::propose(const StuckGoal& goal, Term root) {
  if (goal.speculative || !goal.original) return {};
  const Clause clause = wholeOf(root, session_);
  Terms premises = clause.premises;
  std::erase_if(premises, [](Term premise) { return !premise.is(Op::Function); });
  Proposals proposals;
  for (const Term quotient : subtermsWhere(clause.conclusion, [](Term term) {
         return term.is(Op::Divide) && isCall(term[0]) &&
                (term[1].hasCalls() || term[1].is(Op::Size));
       })) {
    for (const Term limit : limitsIn(clause.conclusion)) {
      const Term scaled = limit * quotient[1];
      const Terms bounds{implies(premises, atMost(quotient[0], scaled)),
                         implies(premises, atMost(scaled, quotient[0]))};
      for (const Term bound : passing(session_, bounds, 2)) {
        proposals.push_back({bound, kCostOfAScaledBound, Substitution(), {}, true});
      }
    }
  }
  return proposals;
}

}  // namespace cinch
