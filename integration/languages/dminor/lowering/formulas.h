// Formulas of the core, in the notation of Dminor.
#pragma once

#include "integration/languages/dminor/syntax/value.h"

namespace cinch::dminor {

/// The name of a field that says which of `sorts` a value has, by its position among them.
std::string tagLabelFor(const std::vector<Sort>& sorts);

///   `len y <= 3 && x.sort_12 = 1` becomes `y.Count <= 3 && x in Integer`
std::string inDminor(std::string formula);

}  // namespace cinch::dminor
