// Formulas that might be lemmas, and might help a claim that is stuck. Each has passed some tests.
#pragma once

#include "integration/hosts/dafny/search/situation.h"

namespace cinch::dafny {

/// What is stuck, as claims of their own with few premises. The first is the closest to it, and the
/// last the most general.
Exprs claimsOf(const Stuck& stuck, Situation& situation);

/// What holds of the result of each recursive function of the situation.
Exprs summariesIn(Situation& situation);

/// Laws of a call at variables, alone and with the functions that `others` call.
Exprs lawsOf(Expr call, const Exprs& others, std::uint64_t seed);

/// With each equation among its premises solved, where that spares a variable.
Expr withoutEquations(Expr lemma);

/// Comparisons between the operands of `general`, a call, that hold of each call of that function
/// which the situation reaches. They are to a recursion what invariants are to a loop.
Exprs invariantsOf(Expr general, Situation& situation);

/// `claim` under as few of `premises` as tests allow. Null if it fails under them all.
Expr underFewest(Exprs premises, Expr claim, std::uint64_t seed);

/// The calls that a function makes of itself, with the tests on the way to each.
std::vector<Occurrence> recursionsOf(Expr call);

}  // namespace cinch::dafny
