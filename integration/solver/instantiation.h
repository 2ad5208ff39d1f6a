// Z3's own quantifier instantiation, for a script that Z3 cannot read as it is written.
#pragma once

#include "prover/goal/goal.h"
#include "prover/smt/solver.h"
#include "rewrite/definition.h"

namespace cinch {

/// The denial of the goal, with its assumptions and the equations of its functions, and of the
/// `doubtful` ones, which may contradict themselves.
Quantified denialOf(const Goal& goal, const Symbols& doubtful, const Definitions& definitions);

bool isRefutedWithin(double seconds, unsigned budget, const Quantified& denial, Solver& solver);

}  // namespace cinch
