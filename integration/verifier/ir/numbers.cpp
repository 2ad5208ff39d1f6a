#include "integration/verifier/ir/numbers.h"

#include <algorithm>
#include <limits>

namespace cinch::verifier {
namespace {

mpq_class timesPowerOfTwo(const mpq_class& number, long exponent) {
  const auto shift = static_cast<mp_bitcnt_t>(std::abs(exponent));
  return exponent >= 0 ? mpq_class(number << shift) : mpq_class(number >> shift);
}

/// IEEE 754 rounding to 53 bits, ties to even. GMP's own conversion cuts instead.
mpq_class nearestFloat(const mpq_class& exact) {
  constexpr long kDigits = std::numeric_limits<double>::digits;
  constexpr long kSmallestUnit = std::numeric_limits<double>::min_exponent - kDigits;
  const auto bits = [](const mpz_class& n) {
    return static_cast<long>(mpz_sizeinbase(n.get_mpz_t(), 2));
  };
  const mpq_class size = abs(exact);
  long exponent = bits(size.get_num()) - bits(size.get_den());
  if (timesPowerOfTwo(size, -exponent) >= 1) ++exponent;
  const long unit = std::max(exponent - kDigits, kSmallestUnit);
  const mpq_class units = timesPowerOfTwo(size, -unit);
  mpz_class whole(units);
  const int excess = cmp(mpq_class(units - whole), mpq_class(1, 2));
  if (excess > 0 || (excess == 0 && whole % 2 == 1)) ++whole;
  return timesPowerOfTwo(mpq_class(whole * sgn(exact)), unit);
}

}  // namespace

const mpz_class& decimalScale() {
  static const mpz_class scale("1000000000000000000");
  return scale;
}

const mpz_class& largestSize() {
  static const mpz_class largest(std::numeric_limits<std::int64_t>::max());
  return largest;
}

const mpq_class& largestFloat() {
  static const mpq_class largest(std::numeric_limits<double>::max());
  return largest;
}

mpq_class rounded(const mpq_class& exact, Rounding rounding) {
  if (rounding == Rounding::Binary) return nearestFloat(exact);
  if (rounding == Rounding::None) return exact;
  return mpq_class(mpz_class(exact * decimalScale())) / decimalScale();
}

}  // namespace cinch::verifier
