#include "prover/lemmas/linear_fit.h"

#include <algorithm>

#include "rewrite/formula.h"

namespace cinch {
namespace {

constexpr std::uint64_t kPrime = 2147483647;
constexpr std::size_t kSpareRows = 14;
/// A coefficient beyond these is taken for an accident of the samples.
constexpr std::int64_t kLargestNumerator = 2000;
constexpr std::int64_t kLargestDenominator = 60;

std::uint64_t residue(std::int64_t number) {
  constexpr auto kModulus = static_cast<std::int64_t>(kPrime);
  return static_cast<std::uint64_t>((number % kModulus + kModulus) % kModulus);
}

std::uint64_t inverseOf(std::uint64_t number) {
  std::uint64_t result = 1;
  for (std::uint64_t exponent = kPrime - 2; exponent != 0; exponent >>= 1) {
    if ((exponent & 1) != 0) result = result * number % kPrime;
    number = number * number % kPrime;
  }
  return result;
}

std::int64_t nearZero(std::uint64_t number) {
  return static_cast<std::int64_t>(number) -
         (number > kPrime / 2 ? static_cast<std::int64_t>(kPrime) : 0);
}

}  // namespace

LinearFit::LinearFit(Term target, const Numbers& values) : target_(target) {
  std::ranges::transform(values, std::back_inserter(rest_.values), residue);
}

bool LinearFit::full() const {
  return basis_.size() + kSpareRows >= rest_.values.size();
}

void LinearFit::eliminate(Row& row, const Row& basis) {
  const std::uint64_t factor = (kPrime - row.values[basis.pivot]) % kPrime;
  if (factor == 0) return;
  row.coefficients.resize(std::max(row.coefficients.size(), basis.coefficients.size()));
  for (std::size_t i = 0; i < row.values.size(); ++i) {
    row.values[i] = (row.values[i] + factor * basis.values[i]) % kPrime;
  }
  for (std::size_t i = 0; i < basis.coefficients.size(); ++i) {
    row.coefficients[i] = (row.coefficients[i] + factor * basis.coefficients[i]) % kPrime;
  }
}

std::optional<Term> LinearFit::add(Term feature, const Numbers& values) {
  if (full()) return std::nullopt;
  Row row{{}, Residues(features_.size() + 1)};
  std::ranges::transform(values, std::back_inserter(row.values), residue);
  row.coefficients.back() = 1;
  for (const Row& basis : basis_) eliminate(row, basis);
  const auto nonzero = [](std::uint64_t value) { return value != 0; };
  row.pivot =
      static_cast<std::size_t>(std::ranges::find_if(row.values, nonzero) - row.values.begin());
  if (row.pivot == row.values.size()) return std::nullopt;
  const std::uint64_t scale = inverseOf(row.values[row.pivot]);
  for (std::uint64_t& value : row.values) value = value * scale % kPrime;
  for (std::uint64_t& value : row.coefficients) value = value * scale % kPrime;
  features_.push_back(feature);
  basis_.push_back(std::move(row));
  eliminate(rest_, basis_.back());
  return std::ranges::any_of(rest_.values, nonzero) ? std::nullopt : equation();
}

// The target plus the combination is zero, so each coefficient is negated.
std::optional<Term> LinearFit::equation() const {
  for (std::int64_t denominator = 1; denominator <= kLargestDenominator; ++denominator) {
    Terms summands;
    bool small = true;
    for (std::size_t i = 0; small && i < rest_.coefficients.size(); ++i) {
      const std::int64_t numerator =
          -nearZero(rest_.coefficients[i] * residue(denominator) % kPrime);
      small = std::abs(numerator) <= kLargestNumerator;
      if (numerator != 0) summands.push_back(mpz_class(numerator) * features_[i]);
    }
    if (small) return equal(mpz_class(denominator) * target_, sum(target_.bank(), summands));
  }
  return std::nullopt;
}

}  // namespace cinch
