// Z3's own quantifier instantiation, for a script that Z3 cannot read as it is written.
#pragma once

#include "integration/solver/transcript.h"

namespace cinch {

/// Whether Z3 shows the goal from its assumptions and the equations of its functions.
bool followsByInstantiation(const Goal& goal, Transcript::Engine& engine, double seconds,
                            unsigned budget);

}  // namespace cinch
