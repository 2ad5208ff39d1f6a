// Hints at the invariant of a loop, from the goal that is about it (Gries): the goal as it would be
// if the loop ended here, and the goal's other calls as far as the loop has come.
#pragma once

#include "prover/lemmas/loop.h"

namespace cinch {

/// The goal in normal form, before any split has taken its loops apart.
Clause wholeOf(Term goal, Session& session);

/// Takes each input to a variable of the state that starts at it.
Substitution progressOf(const Loop& loop);

/// The premises of `goal` that do not speak of `call`.
Terms premisesBeside(Term call, const Clause& goal);

/// The premises with the state in the place of the inputs at which it starts.
Terms premisesAtState(const Loop& loop, const Clause& goal);

/// Over the variables of the goal and the state.
Terms milestonesOf(const Accumulation& accumulation, const Clause& goal);

/// For each position at which the goal reads an array: whether the loop has gone past it.
Terms frontiersOf(const Loop& loop, const Clause& goal);

/// Whether `term` has a say in whether the loop goes on.
bool isTested(Term term, const Loop& loop);

}  // namespace cinch
