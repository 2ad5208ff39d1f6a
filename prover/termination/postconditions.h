// A recursion is nested if one call takes the result of another, as in `m(m(n + 11))`. That the
// outer call descends then follows only from what the inner one returns, so each function gets a
// postcondition about its result, which is proved along with its termination.
#pragma once

#include "prover/testing/tester.h"
#include "rewrite/termination.h"

namespace cinch {

bool reachesNestedRecursion(Term formula, const Definitions& definitions);

/// Whether some measure or domain is taken of the result of a recursive call.
bool needsPostconditions(const Rankings& rankings, const RecursiveCalls& calls);

/// How the numbers and sizes in the result compare with the parameters, and which of the
/// `observers` it leaves as they were, as far as tests within `domain` tell. Null if nothing holds.
Term guessPostcondition(const Definition& definition, Term domain, const Symbols& observers,
                        Tester& tester);

}  // namespace cinch
