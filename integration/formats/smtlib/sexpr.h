// The lexical level of SMT-LIB.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "integration/formats/text/source.h"

namespace cinch {

struct SExpr {
  enum class Kind : std::uint8_t { List, Symbol, Keyword, Numeral, Decimal, Bits, String };

  Kind kind = Kind::List;
  /// A symbol between bars is never a reserved word.
  bool barred = false;
  /// A symbol without its bars; any other atom as it was written.
  std::string text;
  std::vector<SExpr> items;
  std::size_t offset = 0;
  std::size_t end = 0;

  bool isList() const { return kind == Kind::List; }
  bool isSymbol() const { return kind == Kind::Symbol; }
  bool is(std::string_view word) const { return isSymbol() && !barred && text == word; }
  bool startsWith(std::string_view word) const { return !items.empty() && items[0].is(word); }
  std::size_t size() const { return items.size(); }
  std::span<const SExpr> from(std::size_t first) const {
    return std::span(items).subspan(std::min(first, items.size()));
  }

  // Each of these throws `InputError` if the expression has another form.
  const SExpr& operator[](std::size_t index) const;
  const std::string& symbol() const;
  const std::vector<SExpr>& list() const;
  std::size_t number() const;
  /// `form` shows the user what was expected.
  void expectSize(std::size_t size, std::string_view form) const;

  [[noreturn]] void fail(const std::string& message) const { throw InputError(message, offset); }
  /// As SMT-LIB text on one line.
  std::string str() const;
};

/// Throws `InputError`.
std::vector<SExpr> parseSExprs(std::string_view text);

}  // namespace cinch
