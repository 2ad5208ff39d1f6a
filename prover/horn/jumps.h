// Acceleration. A clause that adds constants to the arguments, within linear bounds, can be used
// any number of times in one step:
//
//     P(x + 2) <= P(x), x < n     gives     P(x + 2k) <= P(x), k > 0, x < n, x + 2(k - 1) < n
//
// The bounds hold at each step between, since they hold at both ends.
#pragma once

#include "prover/invariants/system.h"
#include "prover/kernel/kernel.h"

namespace cinch {

struct Jump {
  HornClause clause;
  /// The number of the clause that it repeats, and the variable that says how often.
  std::size_t repeated;
  Term count;
  /// Takes the variables of that clause to their values at the last step.
  Substitution last;
};

/// A clause with conditional steps gives a jump for each of its phases.
std::vector<Jump> jumpsIn(const HornSystem& system);

/// Proves a jump by induction on its count, from instances that give its last step.
std::optional<Theorem> proveJump(const Jump& jump, std::vector<Instance> lastStep,
                                 const Kernel& kernel);

}  // namespace cinch
