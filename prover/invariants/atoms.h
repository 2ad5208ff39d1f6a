// The guards and claims of a system's clauses, restated for its predicates.
//   `P(x + 1, y) <= P(x, y), x < y`   gives `P(a, b)` the atoms `a < b` and `a - 1 < b`.
// An atom of one predicate then passes through the clauses to the others.
#pragma once

#include "prover/invariants/system.h"

namespace cinch {

/// For each predicate, formulas over its parameters. Those of its own clauses come first.
std::vector<Terms> atomsOf(const HornSystem& system);

}  // namespace cinch
