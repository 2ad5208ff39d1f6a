// Lemma sources that match one shape of goal, fill the holes of a fixed law, and test the result.
#pragma once

#include "prover/search/agenda/lemma_source.h"

namespace cinch {

/// One for each row of the table in table.cpp that is switched on.
LemmaSources schemaSources(Session& session);
Proposer frameSource(Session& session);

}  // namespace cinch
