// Functions of Cinch's own as commands that any SMT-LIB solver can read.
#pragma once

#include "rewrite/definition.h"

namespace cinch {

/// A command for each group of `auxiliary` functions that `terms` reach, callees first, and before
/// those for each size that they take. Sizes of several sorts share a name, as Z3 and Cinch allow.
std::vector<std::string> commandsFor(const Terms& terms, const Definitions& auxiliary);

/// `define-fun`, or one of its recursive forms.
std::string commandFor(const Component& component);

}  // namespace cinch
