// How far a loop has come. A claim about a function at the end of a loop suggests the same function
// at the loop's counter (Gries): `r = weight(n)` suggests `weight(i)`.
#pragma once

#include "prover/invariants/system.h"
#include "prover/session/session.h"

namespace cinch {

/// Adds to the hints of each predicate the calls that its guards and claims make, as far as its
/// loop has come.
void addProgressHints(HornSystem& system, Session& session);

}  // namespace cinch
