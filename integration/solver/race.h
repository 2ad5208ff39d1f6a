// One `check-sat`: Z3 starts, and induction joins in if Z3 has no quick answer.
#pragma once

#include "integration/solver/inductive_check.h"
#include "integration/solver/z3_shell.h"

namespace cinch {

struct Race {
  Z3Shell& z3;
  InductiveCheck& induction;
  /// The command, as Z3 is to get it. Empty if Z3 is not to be asked.
  std::string command;
  /// Z3 has only a part of the assertions, so only its `unsat` counts.
  bool partial;
};

/// Z3's reply, or else what induction found.
std::variant<std::string, Finding> runRace(const Race& race);

}  // namespace cinch
