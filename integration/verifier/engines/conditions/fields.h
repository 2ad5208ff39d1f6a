// Terms for the parts of a value.
#pragma once

#include "integration/verifier/engines/procedures/lists.h"

namespace cinch::verifier::conditions {

/// Each constructor that `term` may have, as a test and its fields; none if there are many. A list,
/// or a value with no constructors, is one case that holds itself.
std::vector<std::pair<z3::expr, Exprs>> casesOf(const z3::expr& term, const Lists& lists);
/// Whether it has a field of its own sort, as a tree does.
bool holdsItself(const z3::expr& term, const Lists& lists);
/// The terms, with each tuple, record and entity taken apart, a few levels deep.
Exprs leavesOf(const Exprs& terms, const Lists& lists);

}  // namespace cinch::verifier::conditions
