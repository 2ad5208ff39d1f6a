// Linear algebra on samples is done modulo a large prime, where numbers do not grow. The equations
// that are worth having have small coefficients, and those can be read back.
#pragma once

#include <optional>

#include "rewrite/term.h"

namespace cinch {

using Numbers = std::vector<std::int64_t>;
using Residues = std::vector<std::uint64_t>;

std::uint64_t residueOf(std::int64_t number);
std::uint64_t times(std::uint64_t a, std::uint64_t b);
/// Of a residue that is not zero.
std::uint64_t inverseOf(std::uint64_t residue);
std::uint64_t dotProduct(const Residues& a, const Residues& b);
/// `row -= factor * other`. The row grows if it is the shorter.
void subtractMultiple(Residues& row, std::uint64_t factor, const Residues& other);

/// That `target` plus the combination of `terms` is zero, as `k * target = ...` with a small `k`.
/// Nothing if a coefficient is so large that it must be an accident of the samples.
std::optional<Term> equationFor(Term target, std::span<const Term> terms,
                                std::span<const std::uint64_t> coefficients);

}  // namespace cinch
