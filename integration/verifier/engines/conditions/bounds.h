// Guesses at linear bounds on numbers, in terms of one another and of the program's numerals.
#pragma once

#include "integration/verifier/engines/procedures/lists.h"

namespace cinch::verifier::conditions {

/// The first few positive numerals in `formulas`, but for those of the ranges of types.
Exprs boundsIn(const Exprs& formulas, const Lists& lists);
/// What a total may gain in a step: one of the `bounds`, or as much as keeps it within the largest
/// of them, or well within an Int, if another of them counts the steps.
Exprs ratesFrom(const Exprs& bounds);

void addBounds(const z3::expr& measure, const Exprs& bounds, Exprs& guesses);
Exprs boundsOnResult(const z3::expr& result, const Exprs& measures, const Exprs& bounds);
/// How what a reduction has gained may compare with `totals`, the first of which counts its turns.
void addGains(const z3::expr& gain, const Exprs& otherGains, const Exprs& totals,
              const Exprs& bounds, Exprs& guesses);
/// A list in the state may hold counts, none of which exceeds the `turns`, or the values that some
/// rising number of the state has had.
Exprs boundsOnElements(const Exprs& state, const z3::expr& turns, Lists& lists);

}  // namespace cinch::verifier::conditions
