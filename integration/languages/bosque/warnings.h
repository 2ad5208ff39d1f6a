// What in a BosqueIR program is safe whatever it says.
#pragma once

#include "integration/languages/bosque/lowering/lowering.h"
#include "integration/verifier/driver/options.h"
#include "integration/verifier/driver/warnings.h"

namespace cinch::bosque {

/// The functions that no entry point reaches.
std::vector<verifier::Warning> unreachedWarnings(const Program& program);
/// The preconditions and invariants that are shown by `end` to hold of nothing.
std::vector<verifier::Warning> unmetWarnings(const Lowering& lowering,
                                             const verifier::CheckOptions& options,
                                             verifier::Clock::time_point end);

}  // namespace cinch::bosque
