#pragma once

#include "integration/verifier/engines/procedures/definitions.h"

namespace cinch::verifier::conditions {

/// The value of `term` in `model`, with defined functions unfolded. Nothing if that takes long.
std::optional<z3::expr> evaluate(const z3::expr& term, const z3::model& model,
                                 const Definitions& definitions);

}  // namespace cinch::verifier::conditions
