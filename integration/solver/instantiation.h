// Z3's own quantifier instantiation, for a script that Z3 cannot read as it is written.
#pragma once

#include "prover/goal/goal.h"
#include "prover/smt/solver.h"
#include "rewrite/definition.h"

namespace cinch {

/// Whether Z3 shows the goal from its assumptions and the equations of its functions,
/// and of the `doubtful` ones, which may contradict themselves.
bool followsByInstantiation(const Goal& goal, const Symbols& doubtful,
                            const Definitions& definitions, Solver& solver, double seconds,
                            unsigned budget);

}  // namespace cinch
