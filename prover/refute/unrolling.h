// The finders that ask Z3, for witnesses that need exact numbers or a puzzle solved.
#pragma once

#include "prover/refute/finder.h"

namespace cinch {

/// Unrolls the recursive calls step by step, first those that the solver says are in the way.
std::unique_ptr<Finder> symbolicUnrolling(Session& session, const Target& target,
                                          const Terms& assumptions);

/// Gives each structure a shape, such as a list of 256, and solves for the contents. The sizes
/// come from the constants of the problem, and then in order.
std::unique_ptr<Finder> fixedShapes(Session& session, const Target& target,
                                    const Terms& assumptions);

/// Takes a model of a failed subgoal back to the goal's variables, through `eliminated`.
std::optional<Witness> modelOfSubgoal(Session& session, const Target& target,
                                      const Terms& assumptions, Term subgoal,
                                      const Substitution& eliminated);

}  // namespace cinch
