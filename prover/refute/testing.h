// The finders that only run the formula: on random inputs, and by narrowing.
#pragma once

#include "prover/refute/finder.h"

namespace cinch {

std::unique_ptr<Finder> randomTesting(Session& session, const Target& target);
/// All inputs, in order of size.
std::unique_ptr<Finder> exhaustiveNarrowing(Session& session, const Target& target);
/// Large inputs that satisfy the premises.
std::unique_ptr<Finder> randomNarrowing(Session& session, const Target& target);

}  // namespace cinch
