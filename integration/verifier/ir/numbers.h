// The ranges of integers, and the rounding of fractions.
#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <optional>

namespace cinch::verifier {

/// The values of an integer type, or the lengths of a list.
struct Range {
  std::optional<mpz_class> least;
  std::optional<mpz_class> most;

  template <class Number>
  bool holds(const Number& number) const {
    return (!least || *least <= number) && (!most || number <= *most);
  }
  bool includes(const Range& other) const {
    return (!least || (other.least && *least <= *other.least)) &&
           (!most || (other.most && *other.most <= *most));
  }
};

enum class Rounding : std::uint8_t {
  None,
  Binary,   ///< To the nearest IEEE 754 double. There is one zero, and no infinity.
  Decimal,  ///< Towards zero, to a whole multiple of one part in `decimalScale`.
};

const mpz_class& decimalScale();
const mpq_class& largestFloat();
/// The largest size of a list or a string, which also is the largest signed machine integer.
const mpz_class& largestSize();

/// It may be too large for a double.
mpq_class rounded(const mpq_class& exact, Rounding rounding);

}  // namespace cinch::verifier
