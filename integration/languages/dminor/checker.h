// Checks a Dminor module: tests of every function first, then each by the types of what it calls,
// and at last with their bodies.
#pragma once

#include "integration/languages/dminor/lowering/translation.h"
#include "integration/verifier/checking/options.h"

namespace cinch::dminor {

/// Works on those of `findings` that are not final.
void check(const Analysis& analysis, const verifier::CheckOptions& options,
           std::vector<verifier::Finding> findings, const verifier::Observer& observer);

/// Those that plainly commute, and those of which the tactic proves it.
Commuting commutingIn(const Analysis& analysis, const verifier::CheckOptions& options);

}  // namespace cinch::dminor
