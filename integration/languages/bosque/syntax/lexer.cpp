#include "integration/languages/bosque/syntax/lexer.h"

#include <boost/locale/encoding_utf.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include "integration/formats/text/encoding.h"
#include "integration/formats/text/source.h"

namespace cinch::bosque {
namespace {

/// A longer symbol comes before its prefixes.
constexpr std::array<std::string_view, 35> kSymbols{
    "==>", "==", "!=", "<=", ">=", "=>", "->", "&&", "||", "::", "++", "<~",
    "+",   "-",  "*",  "/",  "%",  "<",  ">",  "=",  "!",  "(",  ")",  "[",
    "]",   "{",  "}",  ",",  ";",  ":",  ".",  "@",  "|",  "&",  "?"};

/// The symbols of the paper's figures.
constexpr std::array<std::pair<std::string_view, std::string_view>, 9> kMathematical{{{"¬", "!"},
                                                                                      {"∧", "&&"},
                                                                                      {"∨", "||"},
                                                                                      {"≤", "<="},
                                                                                      {"≥", ">="},
                                                                                      {"≠", "!="},
                                                                                      {"⊕", "++"},
                                                                                      {"⊎", "++"},
                                                                                      {"←", "<~"}}};

constexpr std::array<std::string_view, 8> kSpaces{" ",  "\t", "\n",     "\r",
                                                  "\f", "\v", "\u00A0", "\uFEFF"};

bool isDigit(char c) {
  return c >= '0' && c <= '9';
}

bool isLetter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || c == '$';
}

class Lexer {
 public:
  explicit Lexer(std::string_view text) : text_(text) {}

  std::vector<Token> run() {
    for (skipBlanks(); at_ < text_.size(); skipBlanks()) {
      const std::size_t start = at_;
      requireUtf8At(text_, start);
      tokens_.push_back(next());
      requireUtf8(text_.substr(start, at_ - start), start);
    }
    tokens_.push_back({Token::Kind::End, "", text_.size()});
    return std::move(tokens_);
  }

 private:
  char peek(std::size_t ahead = 0) const {
    return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0';
  }

  bool skip(std::string_view prefix) {
    if (!text_.substr(at_).starts_with(prefix)) return false;
    at_ += prefix.size();
    return true;
  }

  /// The length of the letter that comes next, or zero. Latin, Greek and Cyrillic letters take two
  /// bytes, and those of East Asia three.
  std::size_t letter() const {
    const auto byte = static_cast<unsigned char>(peek());
    if (byte >= 0xC3 && byte <= 0xDF) return 2;
    if (byte >= 0xE3 && byte <= 0xED) return 3;
    return isLetter(peek()) ? 1 : 0;
  }

  void skipBlanks() {
    while (true) {
      const std::size_t start = at_;
      if (skip("//")) {
        at_ = std::min(text_.find('\n', at_), text_.size());
      } else if (skip("/*")) {
        at_ = text_.find("*/", at_);
        if (at_ == std::string_view::npos) throw InputError("this comment is not closed", start);
        at_ += 2;
      } else if (std::ranges::none_of(kSpaces, [&](std::string_view s) { return skip(s); })) {
        return;
      }
    }
  }

  Token next() {
    const std::size_t start = at_;
    const auto token = [&](Token::Kind kind) {
      return Token{kind, std::string(text_.substr(start, at_ - start)), start};
    };
    if (letter() > 0) {
      while (letter() > 0 || isDigit(peek())) at_ += std::max<std::size_t>(letter(), 1);
      return token(Token::Kind::Word);
    }
    if (isDigit(peek())) {
      number();
      return token(Token::Kind::Number);
    }
    if (skip("\"")) return {Token::Kind::String, string(start), start};
    for (const auto& [symbol, spelling] : kMathematical) {
      if (skip(symbol)) return {Token::Kind::Symbol, std::string(spelling), start};
    }
    if (std::ranges::any_of(kSymbols, [&](std::string_view symbol) { return skip(symbol); })) {
      return token(Token::Kind::Symbol);
    }
    throw InputError("this character has no meaning here", start);
  }

  void digits() {
    while (isDigit(peek()) || (peek() == '_' && isDigit(peek(1)))) ++at_;
  }

  void number() {
    digits();
    // `t.0.1` is two positions.
    if (!tokens_.empty() && tokens_.back().is(".")) return;
    if (peek() == '.' && isDigit(peek(1))) {
      ++at_;
      digits();
    }
    const std::size_t sign = peek(1) == '-' || peek(1) == '+' ? 1 : 0;
    if ((peek() == 'e' || peek() == 'E') && isDigit(peek(1 + sign))) {
      at_ += 1 + sign;
      digits();
    }
    while (isLetter(peek()) || isDigit(peek())) ++at_;
  }

  std::string string(std::size_t start) {
    std::string content;
    while (!skip("\"")) {
      if (at_ >= text_.size() || peek() == '\n') {
        throw InputError("this string is not closed", start);
      }
      content += peek() == '\\' ? escape() : std::string(1, text_[at_++]);
    }
    return content;
  }

  std::string escape() {
    constexpr std::string_view kWritten = "nrt\\\"";
    constexpr std::string_view kMeant = "\n\r\t\\\"";
    const std::size_t start = at_++;
    if (const std::size_t which = kWritten.find(peek()); which != std::string_view::npos) {
      ++at_;
      return {kMeant[which]};
    }
    std::uint32_t code = 0;
    if (skip("u{")) {
      const auto [end, error] = std::from_chars(text_.data() + at_, text_.end(), code, 16);
      at_ = static_cast<std::size_t>(end - text_.data());
      if (error == std::errc() && skip("}") && boost::locale::utf::is_valid_codepoint(code)) {
        return boost::locale::conv::utf_to_utf<char>(std::u32string(1, code));
      }
    }
    throw InputError(R"(an escape is one of \n \r \t \\ \" and \u{HEX})", start);
  }

  std::string_view text_;
  std::size_t at_ = 0;
  std::vector<Token> tokens_;
};

}  // namespace

std::vector<Token> tokensOf(std::string_view text) {
  return Lexer(text).run();
}

}  // namespace cinch::bosque
