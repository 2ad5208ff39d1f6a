// What Z3 is told of the arrays that it does not get as its own. The kernel relies on this file.
//
// Z3 takes a declared sort or a function sort to be large, and so finds that no stores turn one
// constant array over it into another. Such an array is therefore uninterpreted, and so is one that
// is made element by element. Each is described at every index that a query mentions, and at one
// where two arrays differ if they do (Bradley, Manna and Sipma's array property fragment).
#pragma once

#include "rewrite/arrays.h"

namespace cinch {

/// Whether a model may give `sort` few values or many.
bool hasUnknownSize(Sort sort);

inline bool isOpaqueArray(Term term) {
  return isPointwise(term) ||
         (term.is(Op::ConstantArray) && hasUnknownSize(term.sort()->arguments[0]));
}

/// What `array`, which is opaque, holds at `index`.
Term lawAt(Term array, Term index);

/// Formulas that are true of the opaque arrays in `formulas`, for some choice of the new functions
/// that they mention.
Terms arrayLawsFor(std::span<const Term> formulas);

}  // namespace cinch
