// Where `ocamlopt` may evaluate operands in another order than the bytecode does. It takes a
// function that has to be computed before its arguments, goes from left to right in `compare` and
// `String.get`, and reads a local reference late, once that has become a register.
#pragma once

#include <set>

#include "integration/languages/ocaml/tree/tree.h"

namespace cinch::ocaml {

std::set<const Expr*> unorderedIn(const Block& definitions);

}  // namespace cinch::ocaml
