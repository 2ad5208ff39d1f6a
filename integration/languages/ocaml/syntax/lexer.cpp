#include "integration/languages/ocaml/syntax/lexer.h"

#include <algorithm>
#include <set>

#include "integration/formats/text/encoding.h"
#include "integration/formats/text/source.h"

namespace cinch::ocaml {
namespace {

using verifier::Kind;

constexpr std::string_view kOperatorCharacters = "!$%&*+-./:<=>?@^|~";
constexpr std::size_t kLongestNumber = 400;

bool isKeyword(std::string_view word) {
  static const std::set<std::string_view> kKeywords{
      "_",          "and",     "as",      "asr",         "assert",   "begin",   "class",
      "constraint", "do",      "done",    "downto",      "else",     "end",     "exception",
      "external",   "false",   "for",     "fun",         "function", "functor", "if",
      "in",         "include", "inherit", "initializer", "land",     "lazy",    "let",
      "lor",        "lsl",     "lsr",     "lxor",        "match",    "method",  "mod",
      "module",     "mutable", "new",     "nonrec",      "object",   "of",      "open",
      "or",         "private", "rec",     "sig",         "struct",   "then",    "to",
      "true",       "try",     "type",    "val",         "virtual",  "when",    "while",
      "with"};
  return kKeywords.contains(word);
}

bool isDigit(char c) {
  return c >= '0' && c <= '9';
}

bool isLetter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}

bool isInWord(char c) {
  return isLetter(c) || isDigit(c) || c == '\'';
}

class OcamlLexer {
 public:
  OcamlLexer(std::string_view text, std::size_t base, bool isCall)
      : text_(text), base_(base), isCall_(isCall) {}

  std::vector<Token> run() {
    std::vector<Token> tokens;
    do {
      skipBlanks();
      tokens.push_back(next());
    } while (tokens.back().kind != Token::Kind::End);
    return tokens;
  }

 private:
  [[noreturn]] void fail(const std::string& message, std::size_t where) const {
    throw InputError(message, base_ + where);
  }

  char peek(std::size_t ahead = 0) const {
    return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0';
  }
  bool sees(std::string_view start) const { return text_.substr(at_).starts_with(start); }

  template <class Test>
  std::string_view takeWhile(const Test& test) {
    const std::size_t start = at_;
    while (at_ < text_.size() && test(text_[at_])) ++at_;
    return text_.substr(start, at_ - start);
  }

  void skipBlanks() {
    for (;;) {
      takeWhile([](char c) { return c == ' ' || c == '\t' || c == '\n' || c == '\f'; });
      if (sees("(*")) {
        skipNested("(*", "*)", "this comment is not closed");
      } else if (sees("[@") && !(isCall_ && sees("[@inputs"))) {
        skipNested("[", "]", "this attribute is not closed");
      } else {
        return;
      }
    }
  }

  /// What is in a string or a character closes nothing.
  void skipNested(std::string_view open, std::string_view close, const char* complaint) {
    const std::size_t start = at_;
    std::size_t depth = 0;
    do {
      if (at_ >= text_.size()) fail(complaint, start);
      if (sees(open) || sees(close)) {
        depth = sees(open) ? depth + 1 : depth - 1;
        at_ += open.size();
      } else if (peek() == '"') {
        string(false);
      } else if (peek() == '\'' && peek(peek(1) == '\\' ? 3 : 2) == '\'') {
        at_ += peek(1) == '\\' ? 4 : 3;
      } else if (!quotedString() && (!isLetter(peek()) || takeWhile(isInWord).empty())) {
        ++at_;
      }
    } while (depth > 0);
  }

  Token next() {
    const std::size_t start = at_;
    const auto token = [&](Token::Kind kind, std::optional<Literal> literal = {}) {
      return Token{kind, std::string(text_.substr(start, at_ - start)), base_ + start,
                   std::move(literal)};
    };
    const auto ofText = [&](std::string text) {
      return token(Token::Kind::Literal, Literal{Kind::String, {.text = std::move(text)}});
    };
    const char first = peek();
    if (at_ == text_.size()) return token(Token::Kind::End);
    if (isLetter(first)) {
      if (isKeyword(takeWhile(isInWord))) return token(Token::Kind::Symbol);
      return token(first >= 'A' && first <= 'Z' ? Token::Kind::Upper : Token::Kind::Lower);
    }
    if (isDigit(first)) return token(Token::Kind::Literal, number());
    if (first == '"') return ofText(string(true));
    if (std::optional<std::string> quoted = quotedString()) return ofText(*quoted);
    if (first == '\'' && (peek(1) == '\\' || peek(2) == '\''))
      return token(Token::Kind::Literal, character());
    if (first == '\'' && isLetter(peek(1))) {
      takeWhile(isInWord);
      return token(Token::Kind::TypeVariable);
    }
    symbol();
    return token(Token::Kind::Symbol);
  }

  void symbol() {
    for (const std::string_view fixed :
         {"[@inputs", "[%", "[|", "|]", ";;", "::", ":=", ":>", "..", "(", ")",
          "[",        "]",  "{",  "}",  ",",  ";",  ":",  ".",  "#",  "`"}) {
      if (!sees(fixed)) continue;
      at_ += fixed.size();
      return;
    }
    if (takeWhile([](char c) {
          return kOperatorCharacters.find(c) != std::string_view::npos;
        }).empty()) {
      requireUtf8At(text_, at_, base_);
      fail("this character has no meaning in OCaml", at_);
    }
  }

  Literal number() {
    const std::size_t start = at_;
    const bool hexadecimal = sees("0x") || sees("0X");
    const auto endsInExponent = [&] {
      return std::string_view(hexadecimal ? "pP" : "eE").find(text_[at_ - 1]) !=
             std::string_view::npos;
    };
    const auto takeOneAndAWord = [&] {
      ++at_;
      takeWhile(isInWord);
    };
    takeWhile(isInWord);
    if (peek() == '.') takeOneAndAWord();
    if ((peek() == '+' || peek() == '-') && endsInExponent()) takeOneAndAWord();
    std::string digits(text_.substr(start, at_ - start));
    if (digits.size() > kLongestNumber) fail("this number is too long", start);
    if (const std::optional<mpz_class> natural = naturalOf(digits))
      return {Kind::Int, {.number = *natural}};
    if (std::string_view("lLn").find(digits.back()) != std::string_view::npos) {
      fail("Cinch does not read int32, int64 or nativeint", start);
    }
    std::erase(digits, '_');
    char* end = nullptr;
    const double real = std::strtod(digits.c_str(), &end);
    if (*end != '\0') fail("this is not a valid number", start);
    return {Kind::Float, {.real = real}};
  }

  /// Just after a backslash. Nothing, and no move, if it is no escape.
  std::optional<char> escape() {
    const std::size_t simple = std::string_view("\\\"'ntbr ").find(peek());
    if (simple != std::string_view::npos) {
      ++at_;
      return "\\\"'\n\t\b\r "[simple];
    }
    const std::size_t length = peek() == 'o' ? 4 : 3;
    const std::string_view digits = text_.substr(at_, length);
    if (digits.size() < length || digits.find('_') != std::string_view::npos) return std::nullopt;
    const std::optional<mpz_class> code =
        naturalOf((peek() == 'x' || peek() == 'o' ? "0" : "") + std::string(digits));
    if (!code || (isDigit(peek()) && !isDigit(peek(1)))) return std::nullopt;
    at_ += length;
    return *code > 255 ? std::nullopt : std::optional(static_cast<char>(code->get_ui()));
  }

  Literal character() {
    const std::size_t start = at_;
    const char first = peek(1);
    at_ += 2;
    const std::optional<char> value = first == '\\' ? escape() : first;
    if (!value || peek() != '\'') fail("this is not a valid character", start);
    ++at_;
    return {Kind::Char, {.number = static_cast<unsigned char>(*value)}};
  }

  std::string string(bool strict) {
    const std::size_t start = at_++;
    std::string value;
    while (peek() != '"') {
      if (at_ >= text_.size()) fail("this string is not closed", start);
      const std::size_t here = at_++;
      if (text_[here] != '\\') {
        value += text_[here];
      } else if (peek() == '\n') {
        ++at_;
        takeWhile([](char c) { return c == ' ' || c == '\t'; });
      } else if (strict && sees("u{")) {
        fail("Cinch does not read escapes for Unicode", here);
      } else {
        const std::optional<char> escaped = escape();
        if (strict && !escaped && at_ > here + 1) fail("this escape is above 255", here);
        value += escaped.value_or('\\');
      }
    }
    ++at_;
    return value;
  }

  /// Such as `{id|text|id}`.
  std::optional<std::string> quotedString() {
    if (peek() != '{') return std::nullopt;
    const std::size_t start = at_++;
    const std::string close =
        "|" + std::string(takeWhile([](char c) { return c == '_' || (c >= 'a' && c <= 'z'); })) +
        "}";
    if (peek() != '|') {
      at_ = start;
      return std::nullopt;
    }
    const std::size_t first = at_ + 1;
    const std::size_t end = text_.find(close, first);
    if (end == std::string_view::npos) fail("this string is not closed", start);
    at_ = end + close.size();
    return std::string(text_.substr(first, end - first));
  }

  std::string_view text_;
  std::size_t base_;
  bool isCall_;
  std::size_t at_ = 0;
};

}  // namespace

std::vector<Token> tokensOf(std::string_view text, std::size_t base, bool isCall) {
  return OcamlLexer(text, base, isCall).run();
}

std::optional<mpz_class> naturalOf(std::string_view digits) {
  int base = 10;
  if (digits.size() > 2 && digits[0] == '0' && isLetter(digits[1]) && digits[1] != '_') {
    const char mark = static_cast<char>(digits[1] | ' ');
    if (mark != 'x' && mark != 'o' && mark != 'b') return std::nullopt;
    base = mark == 'x' ? 16 : mark == 'o' ? 8 : 2;
    digits.remove_prefix(2);
  }
  if (digits.empty() || digits[0] == '_' || !std::ranges::all_of(digits, isInWord))
    return std::nullopt;
  std::string plain(digits);
  std::erase(plain, '_');
  mpz_class number;
  return number.set_str(plain, base) == 0 ? std::optional(number) : std::nullopt;
}

}  // namespace cinch::ocaml
