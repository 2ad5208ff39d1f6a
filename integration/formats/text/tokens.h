// The tokens of a program, and a parser's place among them. Each language has its own lexer.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

namespace cinch {

struct Token {
  enum class Kind : std::uint8_t { Word, Number, String, Symbol, End };

  Kind kind = Kind::End;
  /// A string has no quotes, and its escapes are carried out.
  std::string text;
  std::size_t offset = 0;

  /// Whether it is this word or symbol.
  bool is(std::string_view spelling) const { return kind != Kind::String && text == spelling; }
};

/// What expects a token throws `InputError` at any other.
class Tokens {
 public:
  /// The last one must be `End`.
  explicit Tokens(std::vector<Token> all) : all_(std::move(all)) {}
  virtual ~Tokens() = default;

  const Token& peek(std::size_t ahead = 0) const {
    return all_[std::min(position + ahead, all_.size() - 1)];
  }
  const Token& take() { return all_[atEnd() ? position : position++]; }
  bool atEnd() const { return sees(Token::Kind::End); }
  bool sees(Token::Kind kind, std::size_t ahead = 0) const { return peek(ahead).kind == kind; }
  bool sees(std::string_view spelling, std::size_t ahead = 0) const {
    return peek(ahead).is(spelling);
  }
  bool seesAny(std::initializer_list<std::string_view> spellings, std::size_t ahead = 0) const;
  /// Takes the next token if it is this word or symbol.
  bool accept(std::string_view spelling);
  void expect(std::string_view spelling);
  const Token& word(std::string_view expected);
  [[noreturn]] void fail(std::string_view expected) const;

  std::size_t position = 0;

 protected:
  /// May throw a better message than that of `fail`.
  virtual void explainFailure() const {}

  std::vector<Token> all_;
};

}  // namespace cinch
