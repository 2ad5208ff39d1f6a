// Divide and conquer takes a container apart in two, and no lemma about one part says enough. Where
// a goal asks the same of both, this proposes that the answers make up that for the whole.
//   `count(x, take(n, xs)) + count(x, drop(n, xs)) = count(x, xs)`
#pragma once

#include "prover/search/agenda/lemma_source.h"

namespace cinch {

Proposals proposeByPartitions(const StuckGoal& goal, Term root, Session& session);

}  // namespace cinch
