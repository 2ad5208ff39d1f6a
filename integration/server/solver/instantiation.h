// Z3's own quantifier instantiation, for a script that Z3 cannot read as it is written.
#pragma once

#include "prover/goal/goal.h"
#include "prover/smt/solver.h"
#include "rewrite/definition.h"

namespace cinch {

/// The denial of the goal, with its assumptions and the equations of its functions and of those
/// that are `added`, but not of those that are `withheld`.
Quantified denialOf(const Goal& goal, const Symbols& withheld, const Definitions& definitions,
                    const Symbols& added = {});

bool isRefutedWithin(double seconds, unsigned budget, const Quantified& denial, Solver& solver);

}  // namespace cinch
