// A function is checked for all arguments of its types. If there are none, as where a refinement
// always goes wrong, it would be safe whatever it did.
#pragma once

#include "integration/languages/dminor/lowering/translation.h"
#include "integration/verifier/driver/warnings.h"

namespace cinch::dminor {

/// One for each function with no arguments at all, or with a refinement in their types that takes
/// no value.
std::vector<verifier::Warning> emptyTypesIn(const Analysis& analysis,
                                            verifier::CheckOptions options);

}  // namespace cinch::dminor
