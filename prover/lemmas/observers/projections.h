// Two functions that each start from an empty list often grow their lists in step: a checker keeps
// the names that an evaluator binds. The invariant is then that one list holds a field of each
// record in the other, and the problem has no function that says so.
#pragma once

#include "prover/session/session.h"

namespace cinch {

Terms emptyListsIn(Term formula);

/// Defines each such projection with which `goal` passes testing on any list, and returns them.
Symbols inventProjections(Term goal, Session& session);

/// Puts `list` for the empty argument of `projection`, and its image for the empty result.
TermMap<Term> inStep(const Symbol* projection, Term list);

}  // namespace cinch
