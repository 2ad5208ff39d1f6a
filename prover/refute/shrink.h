#pragma once

#include "prover/refute/witness.h"

namespace cinch {

/// Makes a witness smaller until no single step does, or a fixed amount of work is spent: a value
/// gives way to one of its parts or to the simplest of its sort, a number moves towards zero, a
/// choice is dropped.
Witness shrink(Witness witness, Theories& theories,
               const std::function<bool(const Witness&)>& stillFails);

}  // namespace cinch
