// Operators that make an array element by element: those on sets, a map over arrays, and a function
// as an array. Each is an `Op::Theory` whose meaning is `elementOf`. The kernel relies on this
// file.
#pragma once

#include <optional>

#include "rewrite/term_bank.h"

namespace cinch {

enum class Pointwise : std::uint8_t {
  Union,
  Intersection,
  Difference,
  Complement,
  Map,       ///< A function, and an array for each of its arguments.
  Tabulate,  ///< A function of the index.
};

/// As it is read and printed.
const char* nameOf(Pointwise operation);

inline bool isPointwise(Term term) {
  return term.is(Op::Theory) && term.sort()->kind == SortKind::Array;
}

Pointwise operationOf(Term pointwise);
/// Nothing if no operation has that name.
std::optional<Pointwise> pointwiseNamed(const std::string& name);

/// Throws `IllFormed` if the sorts do not fit.
Term pointwise(Pointwise operation, const Terms& arguments);

Term select(Term array, Term index);

/// `select(pointwise, index)`, in terms of the arguments of `pointwise`.
Term elementOf(Term pointwise, Term index);

}  // namespace cinch
