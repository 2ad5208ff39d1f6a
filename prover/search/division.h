// Division by a term, for a solver that sees products as opaque. Each quotient and remainder gets
// its meaning, `a = m * (a div m) + a mod m`, also inside products. Then each dividend is written
// as `m * k + r`, and the solver is told that a multiple of `m` is zero or as large as `m`. That is
// all it needs to see `(b * (p mod m)) mod m = (b * p) mod m`, or that a divisor of two numbers
// divides their remainder. Z3 proves each law that is used.
#pragma once

#include "prover/search/library.h"

namespace cinch {

bool dividesByATerm(const Terms& formulas);

/// Adds instances of the laws to `query`, in normal form, and to `trail`.
void addLawsOfDivision(Terms& query, Rewriter& rewriter, Trail& trail, Library& library);

}  // namespace cinch
