// A witness, as the replies to `get-model` and `get-value`.
#pragma once

#include "integration/solver/transcript.h"

namespace cinch {

std::string modelOf(const Counterexample& counterexample, Transcript::Engine& engine);
/// Throws `InputError`.
std::string valueOf(const SExpr& term, const Counterexample& counterexample,
                    Transcript::Engine& engine);

}  // namespace cinch
