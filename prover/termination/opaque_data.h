// Data that only axioms describe: a declared sort, with functions for constructors and selectors.
// Such a value need not be finite. Induction on it is induction on a measure that the axioms give.
// Nothing here is trusted.
#pragma once

#include "prover/session/session.h"

namespace cinch {

/// The calls on variables, one of them of a declared sort, that `clauses` bound from below.
Terms measuresIn(const std::vector<Theorem>& clauses);

/// Those instances of `measures` at the parameters that each recursive call changes.
Terms instancesOfMeasures(const Definition& definition, const RecursiveCalls& calls,
                          const Terms& measures);

/// What `clauses` say of constructed values, restated with selectors.
///   with `l != Nil => l = Cons(hd l, tl l)`,
///   `len(Cons(x, r)) = 1 + len(r)`   gives   `l != Nil => len(l) = 1 + len(tl l)`
std::vector<Theorem> restatedWithSelectors(const std::vector<Theorem>& clauses, Session& session);

}  // namespace cinch
