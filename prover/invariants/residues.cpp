#include "prover/invariants/residues.h"

#include "rewrite/formula.h"

namespace cinch {
namespace {

constexpr int kPrimeBits = 61;
constexpr std::uint64_t kPrime = (std::uint64_t{1} << kPrimeBits) - 1;
constexpr std::int64_t kLargestNumerator = 2000;
constexpr std::int64_t kLargestConstant = std::int64_t{1} << 40;
constexpr std::int64_t kLargestDenominator = 60;

std::uint64_t reduced(std::uint64_t sum) {
  return sum >= kPrime ? sum - kPrime : sum;
}

std::int64_t nearZero(std::uint64_t residue) {
  return static_cast<std::int64_t>(residue) -
         (residue > kPrime / 2 ? static_cast<std::int64_t>(kPrime) : 0);
}

}  // namespace

std::uint64_t residueOf(std::int64_t number) {
  constexpr auto kModulus = static_cast<std::int64_t>(kPrime);
  return reduced(static_cast<std::uint64_t>(number % kModulus + kModulus));
}

std::uint64_t times(std::uint64_t a, std::uint64_t b) {
  const __uint128_t product = static_cast<__uint128_t>(a) * b;
  return reduced(static_cast<std::uint64_t>(product & kPrime) +
                 static_cast<std::uint64_t>(product >> kPrimeBits));
}

std::uint64_t inverseOf(std::uint64_t residue) {
  std::uint64_t result = 1;
  for (std::uint64_t exponent = kPrime - 2; exponent != 0; exponent >>= 1) {
    if ((exponent & 1) != 0) result = times(result, residue);
    residue = times(residue, residue);
  }
  return result;
}

std::uint64_t dotProduct(const Residues& a, const Residues& b) {
  std::uint64_t total = 0;
  for (std::size_t i = 0; i < a.size(); ++i) total = reduced(total + times(a[i], b[i]));
  return total;
}

void subtractMultiple(Residues& row, std::uint64_t factor, const Residues& other) {
  if (factor == 0) return;
  row.resize(std::max(row.size(), other.size()));
  for (std::size_t i = 0; i < other.size(); ++i) {
    row[i] = reduced(row[i] + times(kPrime - factor, other[i]));
  }
}

std::optional<Term> equationFor(Term target, std::span<const Term> terms,
                                std::span<const std::uint64_t> coefficients) {
  for (std::int64_t denominator = 1; denominator <= kLargestDenominator; ++denominator) {
    const auto numerator = [&](std::size_t i) {
      return -nearZero(times(coefficients[i], residueOf(denominator)));
    };
    bool small = true;
    for (std::size_t i = 0; small && i < coefficients.size(); ++i) {
      small = std::abs(numerator(i)) <= (terms[i].isValue() ? kLargestConstant : kLargestNumerator);
    }
    if (!small) continue;
    Terms summands;
    for (std::size_t i = 0; i < coefficients.size(); ++i) {
      if (coefficients[i] != 0) summands.push_back(mpz_class(numerator(i)) * terms[i]);
    }
    return equal(mpz_class(denominator) * target, sum(target.bank(), summands));
  }
  return std::nullopt;
}

}  // namespace cinch
