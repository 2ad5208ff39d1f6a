// Checks a Dminor module: tests of every function first, then each by the types of what it calls,
// and at last with their bodies.
#pragma once

#include "integration/languages/dminor/lowering/translation.h"
#include "integration/verifier/driver/driver.h"

namespace cinch::dminor {

/// The analysis must outlive them.
verifier::Stages stagesFor(const Analysis& analysis, verifier::Ledger& ledger);

/// Those that plainly commute, and those of which the tactic proves it.
Commuting commutingIn(const Analysis& analysis, const verifier::CheckOptions& options);

}  // namespace cinch::dminor
