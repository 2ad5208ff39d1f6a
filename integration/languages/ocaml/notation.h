// Values and inputs as OCaml writes them.
#pragma once

#include "integration/languages/ocaml/outside/harness.h"

namespace cinch::ocaml {

/// As it stands between such quotes.
std::string escaped(const std::string& text, char quote);
/// With parentheses around an operator.
std::string notationOfName(const std::string& name);
std::string notationOf(const verifier::Datum& value);
/// Such as `main 3 [@inputs 7; true]`.
std::string notationOf(const verifier::Input& input, const Harness& harness);

/// What an unknown of `type` is, if `literal` is written for it. Throws `InputError`.
verifier::Datum datumOf(const Expr& literal, verifier::Type type, verifier::Type exception);

}  // namespace cinch::ocaml
