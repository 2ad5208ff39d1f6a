// The lemma sources that restate the stuck goal. Each is explained at the top of its file.
#pragma once

#include "prover/search/agenda/lemma_source.h"

namespace cinch {

Proposer generalisationSource(Session& session);
Proposals proposeBySiblings(const StuckGoal& goal, Term root, Session& session);
Proposals proposeByHoisting(const StuckGoal& goal, Term root, Session& session);

}  // namespace cinch
