// Arithmetic on the positions at which arrays are read and written.
#pragma once

#include <optional>

#include "rewrite/formula.h"

namespace cinch {

/// An integer term as a polynomial in normal form. Any other term stays as it is.
Term collected(Term term);

/// The value of `variable` at which `pattern` is `value`, rounded if there is none. Null unless the
/// pattern is linear in it.
///   `n - 1 - k` is `i` at `n - 1 - i`
Term solvedFor(Term variable, Term pattern, Term value);

/// Where a range starts, or the first position after it.
struct RangeEnd {
  bool upper;
  Term term;
};

/// The bound that `literal` puts on `variable`, if it is one.
///   `k <= i` gives the upper end `i + 1`
std::optional<RangeEnd> endIn(Term literal, Term variable);

/// `term` with each array in it as it was before any store.
Term withoutStores(Term term);

inline bool isArray(Term term) {
  return term.sort()->kind == SortKind::Array;
}

/// Whether it reads an array or a sequence at its second argument.
bool isCellRead(Term term);

/// Whether it reads, calls, or multiplies unknowns. Such a formula is about contents, where one
/// without can only be about positions.
bool isAboutContents(Term term);

}  // namespace cinch
