// A stable sort by a total order that has no effect has one result, whatever pairs it compares. So
// a proof may then take the simplest sort for the real one.
#pragma once

#include "integration/languages/ocaml/typing/types.h"

namespace cinch::ocaml {

/// Whether `comparison` is plainly such an order: `compare`, or that on a key of each argument.
bool isTotalOrder(const Expr& comparison);

}  // namespace cinch::ocaml
