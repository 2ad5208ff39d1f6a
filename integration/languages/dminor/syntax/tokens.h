// Dminor's tokens, and a place among them.
#pragma once

#include <string>
#include <vector>

namespace cinch::dminor {

struct Token {
  enum class Kind : std::uint8_t { Name, Number, Text, Symbol, End };

  Kind kind = Kind::End;
  /// Of a text, with its escapes carried out. A reserved word is a symbol.
  std::string text;
  std::size_t offset = 0;
};

/// Each member throws `InputError`.
class Tokens {
 public:
  explicit Tokens(std::string_view text);

  const Token& peek(std::size_t ahead = 0) const {
    return all_[std::min(position + ahead, all_.size() - 1)];
  }
  const Token& take() { return all_[std::min(position++, all_.size() - 1)]; }
  bool sees(Token::Kind kind, std::size_t ahead = 0) const { return peek(ahead).kind == kind; }
  /// A symbol, or a name that has a meaning in some places.
  bool sees(std::string_view spelling, std::size_t ahead = 0) const;
  bool seesAny(std::initializer_list<std::string_view> spellings, std::size_t ahead = 0) const;
  bool accept(std::string_view spelling);
  void expect(std::string_view spelling);
  const Token& name(const char* wanted);
  [[noreturn]] void unexpected(const std::string& wanted) const;

  std::size_t position = 0;

 private:
  std::vector<Token> all_;
};

}  // namespace cinch::dminor
