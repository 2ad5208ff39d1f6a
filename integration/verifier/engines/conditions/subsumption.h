// Most guesses are bounds that differ in a number, or that follow from the ranges of their terms:
// `0 <= x` and `y <= 5` give `y <= 9` and `y - 100 * x <= 5`. Z3 is slow on hundreds of those, and
// needs none of them for as long as the stronger ones stand. Nothing here is trusted.
#pragma once

#include <map>

#include "integration/verifier/engines/logic/formulas.h"

namespace cinch::verifier::conditions {

/// `escape or sum <= limit`, over integers. Each term is known by the number that Z3 gives it, so
/// the formula must outlive this.
struct Inequality {
  using Sum = std::map<unsigned, mpz_class>;

  std::optional<unsigned> escape;
  /// Its coefficients have no common factor.
  Sum sum;
  mpz_class limit;
};

/// Nothing if `formula` has another form.
std::optional<Inequality> inequalityOf(const z3::expr& formula);

/// For each, whether it follows from those for which the answer is no. One that is null does not.
std::vector<bool> subsumedAmong(const std::vector<const Inequality*>& inequalities);

}  // namespace cinch::verifier::conditions
