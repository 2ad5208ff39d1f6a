// The sources of guesses at invariants. Each is explained at the top of its own file.
#pragma once

#include "integration/hosts/dafny/guessing/loop_view.h"

namespace cinch::dafny {

void guessNumbers(LoopView& view, const Exprs& terms);
/// Returns the integer terms that measure the progress so far.
Exprs guessProgress(LoopView& view);
void guessCells(LoopView& view);

/// What might fall at each turn.
Exprs measuresOf(LoopView& view);

}  // namespace cinch::dafny
