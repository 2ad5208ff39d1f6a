// Tells the inputs of a loop from the state that it changes.
#pragma once

#include "prover/invariants/system.h"

namespace cinch {

/// For each predicate, the parameters that always hold an input, handed on as it came.
std::vector<Terms> fixedParametersOf(const HornSystem& system);

}  // namespace cinch
