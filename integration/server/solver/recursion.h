// Whether induction has anything to work on. A script in which it has not costs no more than in Z3.
#pragma once

#include "prover/prover.h"

namespace cinch {

/// Whether the goal is about a recursive datatype, a recursive function, or a function that a
/// quantified formula relates to its value at other arguments, in whatever form that is written.
bool involvesRecursion(const Goal& goal, Prover& prover);

}  // namespace cinch
