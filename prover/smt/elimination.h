// Substitution ahead of Z3, for a query that is one long computation. Z3 takes quadratic time on a
// list of thousands of elements with an equation for each. The kernel relies on this file.
#pragma once

#include "rewrite/term.h"

namespace cinch {

/// `term` with the operators on known constructors and on numbers worked out.
Term workedOut(Term term);

/// Formulas that follow from `query`, which is not empty. Each conjunct that gives a call or a
/// variable a value is substituted into the others, and they are worked out. The result is `false`
/// alone if they then deny one of themselves.
Terms withValuesSubstituted(const Terms& query);

}  // namespace cinch
