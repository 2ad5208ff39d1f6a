#include "prover/lemmas/synthesis/linear_fit.h"

#include <algorithm>

namespace cinch {

LinearFit::LinearFit(Term target, const Numbers& values) : target_(target) {
  std::ranges::transform(values, std::back_inserter(rest_.values), residueOf);
}

bool LinearFit::full() const {
  constexpr std::size_t kSpareRows = 14;
  return basis_.size() + kSpareRows >= rest_.values.size();
}

void LinearFit::eliminate(Row& row, const Row& basis) {
  const std::uint64_t factor = row.values[basis.pivot];
  subtractMultiple(row.values, factor, basis.values);
  subtractMultiple(row.coefficients, factor, basis.coefficients);
}

std::optional<Term> LinearFit::add(Term feature, const Numbers& values) {
  if (full()) return std::nullopt;
  Row row{{}, Residues(features_.size() + 1)};
  std::ranges::transform(values, std::back_inserter(row.values), residueOf);
  row.coefficients.back() = 1;
  for (const Row& basis : basis_) eliminate(row, basis);
  const auto nonzero = [](std::uint64_t value) { return value != 0; };
  row.pivot =
      static_cast<std::size_t>(std::ranges::find_if(row.values, nonzero) - row.values.begin());
  if (row.pivot == row.values.size()) return std::nullopt;
  const std::uint64_t scale = inverseOf(row.values[row.pivot]);
  for (std::uint64_t& value : row.values) value = times(value, scale);
  for (std::uint64_t& value : row.coefficients) value = times(value, scale);
  features_.push_back(feature);
  basis_.push_back(std::move(row));
  eliminate(rest_, basis_.back());
  if (std::ranges::any_of(rest_.values, nonzero)) return std::nullopt;
  return equationFor(target_, features_, rest_.coefficients);
}

}  // namespace cinch
