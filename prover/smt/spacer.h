// Asks Z3's engine for Horn clauses for a model. Its answer is a proposal, and is never trusted.
#pragma once

#include "prover/smt/encoding.h"
#include "prover/smt/solver.h"

namespace cinch {

/// See `Solver::proposeModel`. A solver for the logic `HORN` would do too, but it takes Spacer
/// apart within its budget, and aborts the process if that runs out just then.
Answer askSpacer(z3::fixedpoint& spacer, const std::vector<Clause>& clauses, const Terms& heads,
                 Encoding& encoding);

}  // namespace cinch
