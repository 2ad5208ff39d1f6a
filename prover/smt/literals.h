// The values of Z3's theories as SMT-LIB text. They are read through the API, for what Z3 prints
// depends on the options of the process and does not always read back as the same value.
#pragma once

#include <z3++.h>

#include <optional>
#include <string>
#include <vector>

namespace cinch {

/// One text for each real number, bit-vector, string, floating-point number and rounding mode.
/// Nothing if `value` is none of these. The verdict `refuted` relies on it.
std::optional<std::string> literalOf(const z3::expr& value);

/// Nothing unless `sequence` is put together from single elements.
std::optional<std::vector<z3::expr>> elementsIn(const z3::expr& sequence);

/// The numbers of the elements of the sequence with this number: its digits, in a numeration that
/// has no leading zeros.
std::vector<std::uint64_t> digitsOfSequence(std::uint64_t number);

/// The values of a sort in a row, the simplest first. Nothing for a sort that has no such row.
std::optional<z3::expr> nthValue(const z3::sort& sort, std::uint64_t number);

}  // namespace cinch
