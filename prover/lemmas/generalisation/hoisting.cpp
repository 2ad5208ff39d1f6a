// A quantifier owns its body, so a call in there is hidden from schemes and from the other lemma
// sources. Where the call does not depend on the bound variables, it can be lifted out:
//
//     exists k. a[k] = best(a, n)    becomes    Q(a, best(a, n)), with Q(a, v): exists k. a[k] = v
//
// This proposes the goal in that form, and that the two forms say the same. Induction then takes
// the witness of an existential claim from its hypothesis. The witness of an existential premise
// becomes a variable of the goal, on which there can be induction.
#include <algorithm>

#include "prover/lemmas/generalisation/sources.h"
#include "prover/lemmas/loops/loop.h"

namespace cinch {
namespace {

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

Proposal proposalOf(Term formula, const Substitution& values, const Session& session) {
  const double discount = session.parameters.hoistingDiscount;
  return {.formula = formula, .closes = values, .conditional = true, .discount = discount};
}

/// `(exists x. p(x)) => q` follows from `p(x) => q`, at the Skolem term for `x`.
Proposals withPremisesOpened(Term formula, const Session& session) {
  Clause clause = clauseOf(formula);
  Substitution witnesses;
  for (Term& premise : clause.premises) {
    const Term plain = inlined(premise, session.definitions);
    if (!plain.is(Op::Not) || !plain[0].is(Op::Forall)) continue;
    const Terms variables = freshBoundVariables(plain[0]);
    for (std::size_t i = 0; i < variables.size(); ++i) {
      witnesses.bind(variables[i],
                     formula.bank().make(plain[0].symbol()->skolems[i], plain[0].arguments()));
    }
    premise = negation(bodyAt(plain[0], variables));
  }
  if (witnesses.empty()) return {};
  return {proposalOf(clause.formula(), witnesses, session)};
}

}  // namespace

Proposals proposeByHoisting(const StuckGoal& goal, Term root, Session& session) {
  const auto& [clause, hypotheses] = goal.forms.front();
  if (goal.speculative || !hypotheses.empty()) return {};
  Proposals proposals = goal.fromRoot ? withPremisesOpened(root, session) : Proposals();
  const auto offer = [&](Term formula) { proposals.push_back(proposalOf(formula, {}, session)); };
  TermMap<Term> lifted;
  for (const Term quantifier : subtermsWith(clause.formula(), Op::Forall)) {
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
