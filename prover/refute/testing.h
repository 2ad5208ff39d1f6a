// The finders that only run the formula: on random inputs, and by narrowing.
#pragma once

#include "prover/refute/finder.h"
#include "prover/testing/narrowing.h"

namespace cinch {

std::unique_ptr<Finder> randomTesting(Session& session, const Target& target);
std::unique_ptr<Finder> narrowing(Session& session, const Target& target, Narrowing::Order order);

}  // namespace cinch
