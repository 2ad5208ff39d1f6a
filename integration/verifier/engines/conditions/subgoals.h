// A goal that the tactic left open, with operators and methods as a program has them.
#pragma once

#include "integration/verifier/driver/finding.h"
#include "integration/verifier/driver/spelling.h"
#include "integration/verifier/engines/procedures/lists.h"

namespace cinch::verifier::conditions {

/// A few short lines. `goal` is an implication.
StuckAt accountOf(const z3::expr& goal, const Lists& lists,
                  const Spelling& spelling = kCurlySpelling);

}  // namespace cinch::verifier::conditions
