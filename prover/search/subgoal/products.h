// Products and quotients of unknowns, for a solver that sees them as opaque. Z3 proves each law
// that is used.
//
// The chief law is that a multiple of `m` is zero or as large as `m`. For the difference of two
// products with a common factor, it puts them in order. For division, each quotient and remainder
// gets its meaning, `a = m * (a div m) + a mod m`, also inside products, and each dividend is
// written as `m * k + r`. That is all it takes to see `(b * (p mod m)) mod m = (b * p) mod m`, or
// that a divisor of two numbers divides their remainder.
#pragma once

#include "prover/session/library.h"

namespace cinch {

bool dividesByATerm(const Terms& formulas);

/// Adds instances of the laws to `query`, in normal form, and to `trail`.
void addLawsOfProducts(Terms& query, Rewriter& rewriter, Trail& trail, Library& library);

}  // namespace cinch
