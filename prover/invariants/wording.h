// Invariants as a person would write them, where the search keeps them in normal form.
#pragma once

#include "prover/invariants/system.h"

namespace cinch {

/// The same invariants. A quantifier that the clauses have keeps its words.
///   `0 <= n - i` and `a[k] < m + 1` become `i <= n` and `a[k] <= m`
Invariants reworded(Invariants invariants, const HornSystem& system);

}  // namespace cinch
