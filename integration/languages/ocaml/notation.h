// Values and witnesses as OCaml. A witness is a call of `main`, or `()`, with the unknown inputs in
// an attribute:   main 3 [1; 2] [@inputs 7; true]
#pragma once

#include "integration/languages/ocaml/syntax/syntax.h"

namespace cinch::ocaml {

std::string notationOf(const lambda::Datum& value);
std::string notationOf(const lambda::Input& input);

/// The value of `type` that `literal` spells out. Throws `InputError`.
lambda::Datum datumOf(const Expr& literal, lambda::Type type);

}  // namespace cinch::ocaml
