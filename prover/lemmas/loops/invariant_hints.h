// Hints at the invariant of a loop, from the goal that is about it (Gries): the goal as it would be
// if the loop ended here, and the goal's other calls as far as the loop has come.
#pragma once

#include "prover/lemmas/loops/loop.h"

namespace cinch {

/// Takes each input to a variable of the state that starts at it.
Substitution progressOf(const Loop& loop);

/// The premises of `goal` that do not speak of `call`.
Terms premisesBeside(Term call, const Clause& goal);

/// The premises with the state in the place of the inputs at which it starts.
Terms premisesAtState(const Loop& loop, const Clause& goal);

/// Formulas and terms over the variables of the goal and the state.
Terms invariantHintsFor(const Accumulation& accumulation, const Clause& goal,
                        const Parameters& parameters);

/// For each position at which the goal reads an array: whether the loop has gone past it.
Terms frontiersOf(const Loop& loop, const Clause& goal);

/// Whether `term` occurs in a guard of the loop.
bool isTested(Term term, const Loop& loop);

}  // namespace cinch
