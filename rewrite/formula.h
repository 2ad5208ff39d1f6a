// Builders that read like mathematics, and ways to take a formula apart.
// They fold Boolean constants and flatten connectives, and do nothing else.
#pragma once

#include "rewrite/term_bank.h"

namespace cinch {

Term negation(Term formula);
Term conjunction(TermBank& bank, const Terms& formulas);
Term disjunction(TermBank& bank, const Terms& formulas);
Term both(Term a, Term b);
Term either(Term a, Term b);
Term implies(Term premise, Term conclusion);
Term implies(const Terms& premises, Term conclusion);
Term equal(Term a, Term b);
Term distinct(const Terms& operands);
Term ite(Term condition, Term then, Term otherwise);

Term sum(TermBank& bank, const Terms& summands);
Term operator+(Term a, Term b);
Term operator+(Term a, long b);
Term operator-(Term a, Term b);
Term operator*(Term a, Term b);
Term operator*(const mpz_class& factor, Term term);
Term atMost(Term a, Term b);
Term lessThan(Term a, Term b);
Term maximum(Term a, Term b);
Term minimum(Term a, Term b);

/// An integer as it is, and the size of a datatype value.
Term magnitude(Term term);
/// The size of a constructor term, from the sizes of its fields.
Term sizeFromFields(Term constructed);
/// `function` has a function sort.
Term application(Term function, const Terms& arguments);
/// `subject` was built by `constructor`.
Term isBuiltBy(const Symbol* constructor, Term subject);
/// `constructor` on the field variables of `subject`.
Term patternFor(const Symbol* constructor, Term subject);
/// `constructor` on the selectors of `subject`.
Term rebuilt(const Symbol* constructor, Term subject);
/// The body of a closure or quantifier, with `values` for its bound variables.
Term bodyAt(Term binder, std::span<const Term> values);
/// New variables with the names and sorts of those that `binder` binds.
Terms freshBoundVariables(Term binder);

/// What a closure gives on its own variables: `(@ closure x) = body`.
Term closureEquation(const Symbol* closure);
/// `(forall x. body) => body`.
Term instantiationOf(const Symbol* quantifier);
/// The body of `quantified` at its Skolem terms.
Term skolemised(Term quantified);
/// `skolemised(forall x. body) => (forall x. body)`.
Term generalisationOf(const Symbol* quantifier);

/// Whether the head is `not`, `and`, `or` or an equivalence.
inline bool isPropositional(Term term) {
  return term.isAny(Op::Not, Op::And, Op::Or) || (term.is(Op::Equal) && term[0].sort()->isBool());
}

inline Term atomOf(Term literal) {
  return literal.is(Op::Not) ? literal[0] : literal;
}

/// Formulas whose conjunction is `formula`. Negation is pushed through disjunctions.
Terms conjunctsOf(Term formula);

/// A formula read as an implication.
struct Clause {
  Terms premises;
  Term conclusion;

  Term formula() const { return implies(premises, conclusion); }
};

/// The last disjunct is the conclusion.
Clause clauseOf(Term formula);

}  // namespace cinch
