// Cuts the text of a BosqueIR program into tokens.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "integration/formats/text/source.h"

namespace cinch::bosque {

struct Token {
  enum class Kind : std::uint8_t { Word, Number, String, Symbol, End };

  Kind kind = Kind::End;
  /// A string without its quotes and escapes; a symbol in its ASCII spelling.
  std::string text;
  std::size_t offset = 0;

  /// Whether it is this word or symbol.
  bool is(std::string_view spelling) const { return kind != Kind::String && text == spelling; }
};

/// The last token is `End`. Throws `InputError`.
std::vector<Token> tokensOf(std::string_view text);

}  // namespace cinch::bosque
