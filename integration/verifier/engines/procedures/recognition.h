// People write their own `length`, `take` or `sum`, of which no law is known. If an operation on
// lists meets the equation that defines such a function, then by induction on its calls the two
// agree wherever the function returns.
#pragma once

#include "integration/verifier/engines/procedures/encoding.h"

namespace cinch::verifier::conditions {

/// The call of an operation on lists, on the parameters of `procedure`, that gives what it returns.
std::optional<z3::expr> recognised(const Procedure& procedure, Encoding& encoding);

}  // namespace cinch::verifier::conditions
