// A stable sort by a total order that has no effect has one result, whatever pairs it compares. So
// a proof may then take the simplest sort for the real one, and a sorted list for a set or a map.
#pragma once

#include "integration/languages/ocaml/tree/tree.h"

namespace cinch::ocaml {

/// Whether `comparison` is plainly such an order: `compare`, or that on a key of each argument.
bool isTotalOrder(const Expr& comparison);
/// The same, where each argument is its own key.
bool isStructuralOrder(const Expr& comparison);
/// Whether `test` is plainly `=`.
bool isStructuralEquality(const Expr& test);

}  // namespace cinch::ocaml
