// Reads predicates as the functions that they encode. A *mode* says which arguments are results.
// If each clause can be run in it, from the other arguments to those, and tests find that the
// clauses agree and that their recursion ends, the predicate is
//
//     P(x, y)  =  P.domain(x) and y = P.value(x)
//
// with no domain if it is total. With no results, `P.domain` is the predicate itself as a recursive
// function. Then cover sets and lemma discovery apply. It is all a guess until the clauses are
// proved of it.
#pragma once

#include "prover/horn/reduction.h"
#include "prover/session/session.h"

namespace cinch {

/// The meanings of the predicates that can be read so. `definitions` is what the session's rest on,
/// and gets the functions.
Interpretation functionalMeanings(const HornSystem& system, Definitions& definitions,
                                  Session& session);

bool hasRecursiveData(const HornSystem& system);

/// The formula that says `clause`, which calls no predicate. It ends in what is best to show.
Term conjectureOf(const HornClause& clause);

}  // namespace cinch
