#include "integration/languages/dminor/syntax/lexer.h"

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
  Token token{Token::Kind::String, "", at};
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
    return {isDigit(word[0]) ? Token::Kind::Number : Token::Kind::Word, word, start};
  }
  requireUtf8At(text, at);
  if (kSingles.find(text[at]) == std::string_view::npos)
    throw InputError("this character has no meaning in Dminor", at);
  at += std::ranges::count(kPairs, text.substr(at, 2)) > 0 ? 2 : 1;
  return {Token::Kind::Symbol, std::string(text.substr(start, at - start)), start};
}

}  // namespace

std::vector<Token> tokensOf(std::string_view text) {
  std::vector<Token> tokens;
  for (std::size_t at = 0; (at = pastBlanks(text, at)) < text.size();)
    tokens.push_back(tokenAt(text, at));
  tokens.push_back({Token::Kind::End, "", text.size()});
  return tokens;
}

}  // namespace cinch::dminor
