// OCaml's tokens. Comments and attributes are dropped, but for the `[@inputs` of a call.
#pragma once

#include "integration/languages/ocaml/syntax/syntax.h"

namespace cinch::ocaml {

struct Token {
  enum class Kind : std::uint8_t { Lower, Upper, TypeVariable, Literal, Symbol, End };

  Kind kind = Kind::End;
  /// A keyword is a symbol.
  std::string text;
  std::size_t offset = 0;
  std::optional<Literal> literal;
};

/// Ends with an `End`. `base` is added to each offset. Throws `InputError`.
std::vector<Token> tokensOf(std::string_view text, std::size_t base, bool isCall);

/// Digits with no sign, in any of OCaml's bases. Nothing if it is no such thing.
std::optional<mpz_class> naturalOf(std::string_view digits);

}  // namespace cinch::ocaml
