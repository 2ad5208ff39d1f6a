// Describes a predicate by the conjunction of what it implies, as in
//   ordered(xs ++ x :: ys) = ordered(xs) and below(x, xs) and above(x, ys) and ordered(ys).
// A rare predicate is true in too few samples to fit that, so tests weed out the conjuncts one by
// one (as Houdini does for invariants).
#pragma once

#include "prover/lemmas/explanations.h"

namespace cinch {

/// Null if the light conditions do not add up to the pattern.
Term explainByConjuncts(Term pattern, const std::vector<Condition>& conditions, Samples& samples,
                        Tester& tester);

}  // namespace cinch
