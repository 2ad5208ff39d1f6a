// Linear bounds on products. Z3 often fails to see that a product of two bounded numbers is
// bounded, which is all that a check for overflow asks.
#pragma once

#include "integration/verifier/encoding/formulas.h"

namespace cinch::verifier {

/// Whether `term` multiplies two integers, neither of which is a numeral.
bool isProduct(const z3::expr& term);
/// A valid formula: where one factor is small, the product is within that multiple of the other.
z3::expr boundsOnProduct(const z3::expr& product);

}  // namespace cinch::verifier
