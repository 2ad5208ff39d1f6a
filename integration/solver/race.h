// One `check-sat`: Z3 starts, and induction joins in if Z3 has no quick answer.
#pragma once

#include "integration/solver/leashed_check.h"
#include "integration/solver/z3_shell.h"

namespace cinch {

/// Z3's reply to `command`, or else what induction found.
std::variant<std::string, Finding> race(Z3Shell& z3, const std::string& command,
                                        LeashedCheck& induction);

}  // namespace cinch
