// Describes a predicate by the conjunction of what it implies, as in
//   ordered(xs ++ x :: ys) = ordered(xs) and below(x, xs) and above(x, ys) and ordered(ys).
// A rare predicate is true in too few samples to fit that, so tests remove the conjuncts one by
// one (as Houdini does for invariants).
#pragma once

#include "prover/lemmas/synthesis/explanations.h"

namespace cinch {

/// Null if no conjunction of conditions with at most one function symbol equals the pattern.
Term explainByConjuncts(Term pattern, const std::vector<Condition>& conditions, Samples& samples,
                        Tester& tester);

}  // namespace cinch
