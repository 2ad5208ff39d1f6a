// What Z3 is told of `define-fun-rec`. Its own recursive functions are its strongest way to find
// models, but are wrong where a definition does not terminate or mentions an open constant, and
// they unfold only under `ite`. Any other definition reaches it as its equations.
#pragma once

#include "integration/solver/transcript.h"

namespace cinch {

// For both, `entry` is the last of the transcript.

/// If it is not shown to terminate, the traits say that it may have no model.
bool checkTermination(const Transcript::Entry& entry, Transcript& transcript);
std::string definitionForZ3(const Transcript::Entry& entry, Transcript& transcript);

}  // namespace cinch
