// Decides a task of Why3's. Z3's instantiation and the prover take turns on the goal, and on the
// cases of each induction on a derivation.
#pragma once

#include <string_view>

namespace cinch {

/// `unsat` if the goal is proved, and else `sat`, `unknown` or `timeout`. Throws `InputError`.
std::string_view answerToWhy3(std::string_view task, double seconds);

}  // namespace cinch
