// The lemma sources that use the invariant engine. Each is explained at the top of its file.
#pragma once

#include "prover/search/agenda/lemma_source.h"

namespace cinch {

Proposer loopInvariantSource(Session& session);
Proposer summarySource(Session& session);

}  // namespace cinch
