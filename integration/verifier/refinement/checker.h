// Checks a higher-order program. Tests, unrolling and several encodings as Horn clauses take turns,
// in rounds that grow. All open places go to the solver together, for they share their invariants.
#pragma once

#include "integration/verifier/refinement/witnesses.h"

namespace cinch::lambda {

struct Strategy {
  /// The first encoding alone.
  bool brief = false;
  /// For a program that is mostly pure functions: induction on those comes first.
  bool firstOrder = false;
  /// The earlier ones are taken as done.
  int firstRound = 0;
};

/// Works on those of `findings` that are not final.
void check(const Program& program, const Notation& notation, const verifier::CheckOptions& options,
           std::vector<Finding> findings, const verifier::Observer& observer,
           const Strategy& strategy = {});

}  // namespace cinch::lambda
