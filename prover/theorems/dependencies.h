// Which of the assertions around a goal its proof has used. A user who sees them can tell a proof
// from a contradiction among the assumptions. Nothing here is trusted.
#pragma once

#include "prover/goal/goal.h"
#include "prover/kernel/kernel.h"

namespace cinch {

/// In the order of `goal.givens`. A premise counts as used unless the solver shows that it is not.
std::vector<Given> givensUsedBy(const Theorem& theorem, const Goal& goal, Solver& solver);

/// The functions whose equations `theorem` takes on trust.
Symbols trustedBy(const Theorem& theorem);

}  // namespace cinch
