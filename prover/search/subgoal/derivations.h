// What the rules of inductive predicates say about a subgoal: which of them an atom can come from,
// and which instances derive an atom that is wanted.
#pragma once

#include "prover/session/session.h"

namespace cinch {

/// The rules whose conclusions have no constructor that clashes with one in `atom`.
std::vector<const InductiveRule*> rulesThatFit(Term atom);

/// Whether each of those rules leads to smaller arguments, so that inversion cannot go on for ever.
bool inversionEnds(Term atom);

/// Chains backwards, as Prolog does, from the atoms that `query` denies to those that it affirms.
/// An atom that is denied under a quantifier gets the witness from its derivation.
///   `step(a, b)` and `forall t. not step(plus(a, c), t)`   give   the rule at a, b, c; t :=
///   plus(b, c)
Trail derivationsFor(const Terms& query, Rewriter& rewriter, Session& session);

}  // namespace cinch
