// Where the time of a search went, as a table.
#pragma once

#include "prover/session/journal.h"

namespace cinch {

std::string tableOf(const Statistics& statistics);

}  // namespace cinch
