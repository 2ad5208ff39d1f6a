#include "integration/languages/dminor/syntax/tokens.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "integration/formats/text/encoding.h"
#include "integration/formats/text/source.h"

namespace cinch::dminor {
namespace {

constexpr std::array<std::string_view, 9> kReservedWords{
    "where", "in", "from", "let", "select", "accumulate", "true", "false", "null"};
constexpr std::array<std::string_view, 9> kPairs{"==", "!=", "<=", ">=", "&&",
                                                 "||", "=>", "::", "++"};
constexpr std::string_view kSingles = "(){},;:.?!&|+-*/%<>=";

/// Returns where the next token starts.
std::size_t pastBlanks(std::string_view text, std::size_t at) {
  for (;;) {
    at = std::min(text.find_first_not_of(" \t\n\f", at), text.size());
    const bool line = text.substr(at).starts_with("//");
    if (!line && !text.substr(at).starts_with("/*")) return at;
    const std::size_t end = text.find(line ? "\n" : "*/", at + 2);
    if (end == std::string_view::npos && !line) throw InputError("this comment is not closed", at);
    at = end == std::string_view::npos ? text.size() : end + (line ? 1 : 2);
  }
}

Token textAt(std::string_view text, std::size_t& at) {
  Token token{Token::Kind::Text, "", at};
  for (++at; at < text.size() && text[at] != '"' && text[at] != '\n'; ++at) {
    if (text[at] != '\\') {
      token.text += text[at];
      continue;
    }
    const std::size_t escape =
        ++at < text.size() ? std::string_view("\"\\'ntr").find(text[at]) : std::string_view::npos;
    if (escape == std::string_view::npos) throw InputError("this is no escape", at - 1);
    token.text += "\"\\'\n\t\r"[escape];
  }
  if (at == text.size() || text[at++] != '"')
    throw InputError("this text is not closed", token.offset);
  requireUtf8(text.substr(token.offset, at - token.offset), token.offset);
  return token;
}

Token tokenAt(std::string_view text, std::size_t& at) {
  const std::size_t start = at;
  const auto isDigit = [](char c) { return c >= '0' && c <= '9'; };
  const auto isInName = [](char c) {
    return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_';
  };
  if (text[at] == '"') return textAt(text, at);
  while (at < text.size() && (isDigit(text[start]) ? isDigit(text[at]) : isInName(text[at]))) ++at;
  if (at > start) {
    const std::string word(text.substr(start, at - start));
    if (std::ranges::count(kReservedWords, word) > 0) return {Token::Kind::Symbol, word, start};
    return {isDigit(word[0]) ? Token::Kind::Number : Token::Kind::Name, word, start};
  }
  requireUtf8At(text, at);
  if (kSingles.find(text[at]) == std::string_view::npos)
    throw InputError("this character has no meaning in Dminor", at);
  at += std::ranges::count(kPairs, text.substr(at, 2)) > 0 ? 2 : 1;
  return {Token::Kind::Symbol, std::string(text.substr(start, at - start)), start};
}

}  // namespace

Tokens::Tokens(std::string_view text) {
  for (std::size_t at = 0; (at = pastBlanks(text, at)) < text.size();)
    all_.push_back(tokenAt(text, at));
  all_.push_back({Token::Kind::End, "", text.size()});
}

bool Tokens::sees(std::string_view spelling, std::size_t ahead) const {
  return !sees(Token::Kind::Text, ahead) && peek(ahead).text == spelling;
}

bool Tokens::seesAny(std::initializer_list<std::string_view> spellings, std::size_t ahead) const {
  return !sees(Token::Kind::Text, ahead) && std::ranges::count(spellings, peek(ahead).text) > 0;
}

bool Tokens::accept(std::string_view spelling) {
  if (!sees(spelling)) return false;
  ++position;
  return true;
}

void Tokens::expect(std::string_view spelling) {
  if (!accept(spelling)) unexpected(fmt::format("'{}'", spelling));
}

const Token& Tokens::name(const char* wanted) {
  if (!sees(Token::Kind::Name)) unexpected(wanted);
  return take();
}

void Tokens::unexpected(const std::string& wanted) const {
  constexpr std::size_t kLongestShown = 30;
  const std::string found = sees(Token::Kind::End) ? "the end"
                            : sees(Token::Kind::Text)
                                ? "a text"
                                : "'" + peek().text.substr(0, kLongestShown) + "'";
  throw InputError(fmt::format("expected {}, but found {}", wanted, found), peek().offset);
}

}  // namespace cinch::dminor
