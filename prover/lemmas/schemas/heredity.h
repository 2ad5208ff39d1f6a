// A premise about a whole that is joined from parts often holds of each part, and may let one part
// answer for the whole.
//   `ordered(app(xs, ys))`   gives   `ordered(ys)`,   and   `last(app(xs, ys)) = last(ys)`
#pragma once

#include "prover/search/agenda/lemma_source.h"

namespace cinch {

Proposals proposeByHeredity(const StuckGoal& goal, Term root, Session& session);

}  // namespace cinch
