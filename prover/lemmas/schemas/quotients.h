// A bound on a quotient, such as a mean, does not survive an induction step. The same bound on its
// dividend does.
//   `total(xs) div count(xs) <= 100`   gives   `total(xs) <= 100 * count(xs)`
#pragma once

#include "prover/search/agenda/lemma_source.h"

namespace cinch {

Proposals proposeByQuotients(const StuckGoal& goal, Term root, Session& session);

}  // namespace cinch
