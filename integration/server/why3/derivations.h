// Induction on the derivation of a premise. It is what `inductive` means in Why3, and does not go
// through the kernel.
//
//   goal   reach(n) => n >= 0
//   cases  0 >= 0,  and  reach(n) & n >= 0 => n + 3 >= 0
#pragma once

#include "integration/server/why3/task.h"
#include "prover/goal/goal.h"

namespace cinch::clients::why3 {

/// For each premise of `goal` that is an inductive predicate: formulas that together imply the
/// goal, one for each rule.
std::vector<Terms> inductionsOnDerivations(const Goal& goal, const Task& task);

}  // namespace cinch::clients::why3
