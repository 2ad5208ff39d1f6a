#include "integration/formats/smtlib/sexpr.h"

#include <fmt/format.h>

#include <algorithm>

#include "prover/limits/deep_stack.h"

namespace cinch {
namespace {

using Kind = SExpr::Kind;

constexpr std::string_view kDigits = "0123456789";
constexpr std::string_view kNoBreakSpace = "\xC2\xA0";
constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
constexpr std::size_t kMaxIndexDigits = 9;

bool consistsOf(std::string_view text, std::string_view alphabet) {
  return !text.empty() && text.find_first_not_of(alphabet) == std::string_view::npos;
}

/// The length of the blank at the start of `rest`. Text pasted from a page or joined from several
/// files holds no-break spaces and byte-order marks.
std::size_t blankLength(std::string_view rest) {
  if (rest[0] == ' ' || (rest[0] >= '\t' && rest[0] <= '\r')) return 1;
  if (rest.starts_with(kNoBreakSpace)) return kNoBreakSpace.size();
  return rest.starts_with(kByteOrderMark) ? kByteOrderMark.size() : 0;
}

Kind kindOf(std::string_view word, std::size_t offset) {
  if (word[0] == ':') return Kind::Keyword;
  if (word.starts_with("#x") || word.starts_with("#b")) {
    if (consistsOf(word.substr(2), word[1] == 'x' ? "0123456789abcdefABCDEF" : "01")) {
      return Kind::Bits;
    }
    throw InputError(fmt::format("'{}' is not a bit-vector literal", word), offset);
  }
  if (kDigits.find(word[0]) == std::string_view::npos) return Kind::Symbol;
  if (consistsOf(word, kDigits)) return Kind::Numeral;
  const std::size_t point = word.find('.');
  if (consistsOf(word.substr(0, point), kDigits) && consistsOf(word.substr(point + 1), kDigits)) {
    return Kind::Decimal;
  }
  throw InputError(fmt::format("'{}' is not a number, and a name cannot start with a digit", word),
                   offset);
}

SExpr readAtom(std::string_view text, std::size_t start) {
  SExpr atom;
  atom.offset = start;
  std::size_t end = start;
  if (text[start] == '|') {
    end = text.find('|', start + 1);
    if (end == std::string_view::npos) atom.fail("this '|' is never closed");
    atom = {Kind::Symbol, true,  std::string(text.substr(start + 1, end - start - 1)),
            {},           start, end + 1};
    return atom;
  }
  if (text[start] == '"') {
    // Two quotes in a row stand for one inside the string.
    while (end < text.size() && text[end] == '"') {
      end = text.find('"', end + 1);
      if (end++ == std::string_view::npos) atom.fail("this string is never closed");
    }
    atom.kind = Kind::String;
  } else {
    for (; end < text.size() && blankLength(text.substr(end)) == 0; ++end) {
      if (std::string_view("();|\"").find(text[end]) != std::string_view::npos) break;
      if (static_cast<unsigned char>(text[end]) < ' ') throw InputError("a control character", end);
    }
    atom.kind = kindOf(text.substr(start, end - start), start);
  }
  atom.text = text.substr(start, end - start);
  atom.end = end;
  return atom;
}

void write(const SExpr& expression, std::string& text) {
  if (!expression.isList()) {
    text += expression.barred ? "|" + expression.text + "|" : expression.text;
    return;
  }
  text += '(';
  for (const SExpr& item : expression.items) {
    if (&item != expression.items.data()) text += ' ';
    write(item, text);
  }
  text += ')';
}

}  // namespace

const SExpr& SExpr::operator[](std::size_t index) const {
  if (index >= list().size()) throw InputError("something is missing before this ')'", end - 1);
  return items[index];
}

const std::string& SExpr::symbol() const {
  if (!isSymbol()) fail("expected a name");
  return text;
}

const std::vector<SExpr>& SExpr::list() const {
  if (!isList()) fail(fmt::format("expected '(' and found '{}'", text));
  return items;
}

std::size_t SExpr::number() const {
  if (kind != Kind::Numeral) fail("expected a numeral");
  if (text.size() > kMaxIndexDigits) fail("this number is too large");
  return std::stoul(text);
}

void SExpr::expectSize(std::size_t size, std::string_view form) const {
  if (!isList() || items.size() != size) fail(fmt::format("expected {}", form));
}

std::string SExpr::str() const {
  std::string result;
  write(*this, result);
  return result;
}

std::vector<SExpr> parseSExprs(std::string_view text) {
  const std::size_t limit = nestingLimit();
  std::vector<SExpr> open(1);
  for (std::size_t at = 0; at < text.size();) {
    if (const std::size_t blank = blankLength(text.substr(at))) {
      at += blank;
    } else if (text[at] == ';') {
      at = text.find('\n', at);
    } else if (text[at] == '(') {
      if (open.size() > limit) {
        throw InputError(fmt::format("this is nested deeper than the limit of {}", limit), at);
      }
      open.emplace_back().offset = at++;
    } else if (text[at] == ')') {
      if (open.size() == 1) throw InputError("this ')' closes nothing", at);
      SExpr list = std::move(open.back());
      open.pop_back();
      list.end = ++at;
      open.back().items.push_back(std::move(list));
    } else {
      at = open.back().items.emplace_back(readAtom(text, at)).end;
    }
  }
  if (open.size() > 1) open[1].fail("this '(' is never closed");
  return std::move(open[0].items);
}

}  // namespace cinch
