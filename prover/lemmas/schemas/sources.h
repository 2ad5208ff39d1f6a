// Lemma sources that match one shape of goal, fill the holes of a fixed law, and test the result.
// Each is explained at the top of its own file.
#pragma once

#include "prover/search/agenda/lemma_source.h"

namespace cinch {

Proposals proposeByHeredity(const StuckGoal& goal, Term root, Session& session);
Proposals proposeByPartitions(const StuckGoal& goal, Term root, Session& session);
Proposals proposeByQuotients(const StuckGoal& goal, Term root, Session& session);
Proposer frameSource(Session& session);

}  // namespace cinch
