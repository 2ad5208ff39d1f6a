// A witness, as the replies to `get-model` and `get-value`.
#pragma once

#include "integration/server/solver/inductive_check.h"

namespace cinch {

/// `finding` has a counterexample.
std::string modelOf(const Finding& finding, Transcript::Engine& engine,
                    const SolverSettings& settings);
/// Throws `InputError`.
std::string valueOf(const SExpr& term, const Counterexample& counterexample,
                    Transcript::Engine& engine);

}  // namespace cinch
