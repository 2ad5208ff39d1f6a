// Substitution ahead of Z3, for a query that is one long computation. Z3 takes quadratic time on a
// list of thousands of elements with an equation for each. The kernel relies on this file.
#pragma once

#include "rewrite/term.h"

namespace cinch {

/// `term` with the operators on known constructors and on numbers worked out.
Term workedOut(Term term);

/// Formulas that follow from `query`: those of it that do not give a call its value, with each call
/// that has one replaced by it, and worked out.
/// It is `false` alone if the others then deny one of them.
Terms withCallsEliminated(const Terms& query);

}  // namespace cinch
