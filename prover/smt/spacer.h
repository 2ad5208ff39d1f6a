// Asks Z3's engine for Horn clauses for a model. Its answer is a proposal, and is never trusted.
#pragma once

#include "prover/smt/encoding.h"
#include "prover/smt/solver.h"

namespace cinch {

/// See `Solver::proposeModel`. `spacer` is a solver for the logic `HORN`.
Answer askSpacer(z3::solver& spacer, const std::vector<Clause>& clauses, const Terms& heads,
                 Encoding& encoding);

}  // namespace cinch
