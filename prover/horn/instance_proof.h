// Proves a clause of a model with no induction, from instances of its quantifiers and definitions.
#pragma once

#include "prover/invariants/grounding.h"
#include "prover/session/session.h"

namespace cinch {

/// Nothing if Z3 does not see that the instances imply `formula`, with `budget` for each query.
std::optional<Theorem> proveByInstances(Term formula, Grounding grounding, Session& session,
                                        unsigned budget);

}  // namespace cinch
