// Guesses why a recursion ends. A guess has passed tests, and is still to be proved.
#pragma once

#include "prover/testing/tester.h"
#include "rewrite/termination.h"

namespace cinch {

/// The integer that measures `term`: itself, its size or its length. Null if there is none.
Term extentOf(Term term, Theories* theories);

/// The order that induction should follow for a member of a size-change terminating component.
Order structuralOrder(const Definition& definition, const RecursiveCalls& calls);

/// Linear measures over integers and sizes, combined lexicographically. Those for the whole
/// domain come first, and then those for a part of it. `hints` is empty, or has terms for each
/// member, which are preferred.
std::vector<Rankings> guessRankings(const Component& component, const RecursiveCalls& calls,
                                    Tester& tester, const std::vector<Terms>& hints);

/// The domain on which no recursive call is made, if the guards can say so. Any measure will do
/// there.
std::optional<Rankings> baseCasesOnly(const Component& component, const RecursiveCalls& calls);

}  // namespace cinch
