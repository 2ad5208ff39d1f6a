// A derivation may rest on the values of calls and of quantifiers, which the kernel's solver cannot
// work out. This gives it the instances from which they follow.
#pragma once

#include "prover/search/proof_search.h"

namespace cinch {

/// The terms have no variables. Nothing if one of the `constraints` is false. A quantifier is taken
/// at each number of its range, if that is short.
std::optional<std::vector<Instance>> evaluationOf(const Terms& constraints, const Terms& arguments,
                                                  Knowledge& knowledge);

}  // namespace cinch
