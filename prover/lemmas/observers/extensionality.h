// Reduces a relation between two containers to what the observers see of each. Tests choose
// which observations are enough. That splits a goal about two unlike recursions into facts about
// each one alone.
#pragma once

#include "prover/search/agenda/lemma_source.h"

namespace cinch {

Proposals proposeByExtensionality(const StuckGoal& goal, Term root, Session& session);

}  // namespace cinch
