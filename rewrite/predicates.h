// Inductive predicates: each is the least relation that is closed under its rules. The kernel
// relies on this file.
//
// A value of which one holds has a derivation. The term `derivationFor(p(t))` stands for the last
// step of a shortest one. Its sort has a constructor for each rule, with that rule's variables as
// fields, and a last one for "there is none". So a split on that term is inversion, and the
// premises of the step have shorter derivations, which gives induction.
#pragma once

#include "rewrite/definition.h"

namespace cinch {

/// Opens the quantifiers and implications of `formula`, down to its conclusion.
InductiveRule ruleFrom(std::string name, Term formula);

/// Throws `IllFormed` if a premise could turn false as the predicates of `group` grow.
void requireMonotone(const InductiveRule& rule, const Symbols& group);

/// Makes `predicate` the least one with `rules`, and returns an equation that it then satisfies: it
/// holds where some rule applies. That serves for running it.
Definition defineInductively(const Symbol* predicate, std::vector<InductiveRule> rules);

Term formulaOf(const InductiveRule& rule);

inline bool isInductive(Term atom) {
  return atom.symbol()->derivation != nullptr;
}
/// Also inside binders.
bool mentionsInductive(Term formula);
inline bool isDerivation(Term term) {
  return term.is(Op::Function) && term.symbol()->owner != nullptr;
}
Term derivationFor(Term atom);
/// The atom that `derivation` derives.
Term derivedBy(Term derivation);

/// The rule at `index` on the field variables of `derivation`.
InductiveRule lastStepOf(Term derivation, std::size_t index);
/// What is known if the last step is by the rule at `index`: a conjunction whose first operand is
/// the atom. Past the rules it is the negated atom.
Term ruleCase(Term derivation, std::size_t index);

/// Where `guard` is a case of `derivation`, the result implies that `change` leads to one of the
/// premises of that step.
Term derivesEarlier(Term derivation, Term guard, const Substitution& change);

}  // namespace cinch
