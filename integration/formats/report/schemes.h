// What `cinch schemes` shows.
#pragma once

#include "prover/prover.h"

namespace cinch {

/// The termination argument and the cover set of a function that has been admitted.
std::string describeFunction(const Symbol* function, const Knowledge& knowledge);

/// The ranked schemes for a goal, with their subgoals.
std::string describeSchemes(const Goal& goal, Knowledge& knowledge);

}  // namespace cinch
