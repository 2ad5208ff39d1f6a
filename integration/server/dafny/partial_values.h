// A function value is read as its results alone. That is all there is to it only if it has no
// precondition and reads nothing, so a condition that can meet another kind is left to Z3.
#pragma once

#include "integration/server/dafny/program.h"

namespace cinch::clients::dafny {

/// Notes what an axiom says of the `requires` and `reads` of a function, or of a field's type.
void notePartialValues(const Form& axiom, Program& program);

/// Whether a function value with `requires` or `reads` may be in `formulas`, or in the functions,
/// lambdas and types that they reach.
bool reachesPartialValue(const Forms& formulas, const Program& program);

}  // namespace cinch::clients::dafny
