#include "prover/lemmas/hoisting.h"

#include <algorithm>

#include "prover/lemmas/loop.h"
#include "rewrite/formula.h"

namespace cinch {
namespace {

/// Nothing in it is speculative, and the agenda charges for its size.
constexpr double kCostOfHoisting = -1.0;

/// The same quantifier, with its outermost calls that are free of bound variables as arguments.
Term hoisted(Term quantifier) {
  const Terms bound = freshBoundVariables(quantifier);
  const Term body = bodyAt(quantifier, bound);
  TermMap<Term> names;
  Substitution calls;
  visit(body, [&](Term term) {
    if (!isCall(term) || term.is(Op::Forall) || term.isGround() ||
        std::ranges::any_of(bound, [&](Term variable) { return occursIn(variable, term); }))
      return true;
    calls.bind(names[term] = term.bank().newVariable("v", term.sort()), term);
    return false;
  });
  return names.empty() ? quantifier
                       : calls(body.bank().bind(Op::Forall, bound, replace(body, names)));
}

/// `(exists x. p(x)) => q` follows from `p(x) => q`, at the Skolem term for `x`.
Proposals withPremisesOpened(Term formula, const Definitions& definitions) {
  Clause clause = clauseOf(formula);
  Substitution witnesses;
  for (Term& premise : clause.premises) {
    const Term plain = inlined(premise, definitions);
    if (!plain.is(Op::Not) || !plain[0].is(Op::Forall)) continue;
    const Terms variables = freshBoundVariables(plain[0]);
    for (std::size_t i = 0; i < variables.size(); ++i) {
      witnesses.bind(variables[i],
                     formula.bank().make(plain[0].symbol()->skolems[i], plain[0].arguments()));
    }
    premise = negation(bodyAt(plain[0], variables));
  }
  if (witnesses.empty()) return {};
  return {{clause.formula(), kCostOfHoisting, witnesses, {}, true}};
}

}  // namespace

Proposals Hoisting::propose(const StuckGoal& goal, Term root) {
  const auto& [clause, hypotheses] = goal.forms.front();
  if (goal.speculative || !hypotheses.empty()) return {};
  Proposals proposals = goal.original ? withPremisesOpened(root, definitions_) : Proposals();
  const auto offer = [&](Term formula) {
    proposals.push_back({.formula = formula,
                         .cost = kCostOfHoisting,
                         .closes = Substitution(),
                         .conditional = true});
  };
  TermMap<Term> lifted;
  for (const Term quantifier :
       subtermsWhere(clause.formula(), [](Term term) { return term.is(Op::Forall); })) {
    const Term other = hoisted(quantifier);
    if (other == quantifier) continue;
    lifted[quantifier] = other;
    offer(implies(quantifier, other));
    offer(implies(other, quantifier));
  }
  if (!lifted.empty()) offer(replace(clause.formula(), lifted));
  return proposals;
}

}  // namespace cinch
