// The subgoals of an induction scheme, for a caller that discharges them by itself.
#pragma once

#include "prover/session/session.h"

namespace cinch {

struct OpenSubgoal {
  /// The guards of the case, and the hypotheses that the kernel has seen to be smaller.
  Terms premises;
  /// The instances of definitions and lemmas that rewriting the subgoal uses.
  Terms instances;
};

/// The goal follows if, for each, the premises and the instances imply it. Empty if no scheme
/// applies.
std::vector<OpenSubgoal> openSubgoalsOf(Term goal, Session& session);

}  // namespace cinch
