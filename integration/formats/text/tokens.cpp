#include "integration/formats/text/tokens.h"

#include <fmt/format.h>

#include "integration/formats/text/source.h"

namespace cinch {

bool Tokens::seesAny(std::initializer_list<std::string_view> spellings, std::size_t ahead) const {
  return std::ranges::any_of(spellings, [&](std::string_view one) { return sees(one, ahead); });
}

bool Tokens::accept(std::string_view spelling) {
  if (!sees(spelling)) return false;
  take();
  return true;
}

void Tokens::expect(std::string_view spelling) {
  if (!accept(spelling)) fail(fmt::format("'{}'", spelling));
}

const Token& Tokens::word(std::string_view expected) {
  if (!sees(Token::Kind::Word)) fail(expected);
  return take();
}

void Tokens::fail(std::string_view expected) const {
  constexpr std::size_t kLongestShown = 30;
  explainFailure();
  const std::string found = atEnd() ? "the end of the text"
                            : sees(Token::Kind::String)
                                ? "a string"
                                : "'" + peek().text.substr(0, kLongestShown) + "'";
  throw InputError(fmt::format("expected {}, but found {}", expected, found), peek().offset);
}

}  // namespace cinch
