// Z3's own quantifier instantiation, for a script that Z3 cannot read as it is written.
#pragma once

#include "integration/solver/transcript.h"

namespace cinch {

/// Whether Z3 shows the goal from its assumptions and the equations of its functions,
/// and of the `doubtful` ones, which may contradict themselves.
bool followsByInstantiation(const Goal& goal, const Symbols& doubtful, Transcript::Engine& engine,
                            double seconds, unsigned budget);

}  // namespace cinch
