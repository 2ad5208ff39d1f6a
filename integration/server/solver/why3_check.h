// Decides a task of Why3's. A Z3 process has the goal for all of the time. Beside it the prover
// works on the goal, and with short turns of Z3 on the cases of each induction on a derivation.
#pragma once

#include <string_view>

#include "integration/server/solver/settings.h"

namespace cinch {

/// `unsat` if the goal is proved, and else `unknown` or `timeout`. Throws `InputError`.
std::string_view answerToWhy3(std::string_view task, double seconds,
                              const SolverSettings& settings);

}  // namespace cinch
