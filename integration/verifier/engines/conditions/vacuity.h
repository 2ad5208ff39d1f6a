// A function whose arguments can never be what it asks for is safe whatever it does.
#pragma once

#include "integration/verifier/driver/options.h"
#include "integration/verifier/ir/program.h"

namespace cinch::verifier::conditions {

/// Of `functions`, which have captured nothing, those that are shown by `end` to let no arguments
/// past their types and their precondition; or, for an invariant, past itself.
std::set<const Function*> neverMet(const Program& program, std::set<const Function*> functions,
                                   const CheckOptions& options, Clock::time_point end);

}  // namespace cinch::verifier::conditions
