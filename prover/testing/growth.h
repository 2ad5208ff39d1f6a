// Hardly any large random tree is balanced, or has the right sizes cached in it, so tests under
// such a premise see only the smallest trees, and nearly anything passes them. This grows inputs
// one node at a time, and keeps each step that still meets the premise.
#pragma once

#include "prover/testing/generator.h"

namespace cinch {

/// Values for the containers among the variables of `premise`, at which it can hold. They are
/// larger than random values that meet it, and there are none if those are large enough.
Terms exemplarsFor(Term premise, Evaluator& evaluator, Generator& generator, int tries,
                   std::uint64_t seed);

}  // namespace cinch
