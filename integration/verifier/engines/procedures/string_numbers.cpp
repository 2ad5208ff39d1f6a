#include "integration/verifier/engines/procedures/string_numbers.h"

#include <boost/locale/encoding_utf.hpp>

#include <set>

namespace cinch::verifier::conditions {
namespace {

/// More strings than any machine can hold.
mpz_class gap() {
  return mpz_class(1) << 128;
}

/// "a" to "z", then "aa" and so on.
std::u32string word(std::size_t number) {
  constexpr std::size_t kLetters = 26;
  const char32_t last = U'a' + static_cast<char32_t>(number % kLetters);
  return (number < kLetters ? U"" : word(number / kLetters - 1)) + last;
}

}  // namespace

std::u32string charactersOf(const Datum& string) {
  if (string.type->unicode) return boost::locale::conv::utf_to_utf<char32_t>(string.text);
  std::u32string bytes;
  for (const unsigned char byte : string.text) bytes += byte;
  return bytes;
}

Datum stringOf(Type type, const std::u32string& characters) {
  return {.type = type,
          .text = type->unicode ? boost::locale::conv::utf_to_utf<char>(characters)
                                : std::string(characters.begin(), characters.end())};
}

bool usesOnStrings(const Program& program, std::initializer_list<Operation> operations) {
  bool found = false;
  for (const Function& function : program.functions) {
    visit(function.body, [&](const Expression& expression) {
      found = found || (std::ranges::count(operations, expression.operation) > 0 &&
                        expression[0].type->is(Kind::String));
    });
  }
  return found;
}

StringNumbers::StringNumbers(const Program& program)
    : ordered_(usesOnStrings(
          program, {Operation::Less, Operation::AtMost, Operation::Greater, Operation::AtLeast})) {
  // A model likes numbers near zero, and no string is below the empty one.
  add(U"", ordered_ ? mpz_class(-gap() / 2) : 0);
  if (!ordered_) return;
  std::set<std::u32string> constants;
  for (const Datum& constant : program.constants) {
    if (constant.type->is(Kind::String)) constants.insert(charactersOf(constant));
  }
  for (const std::u32string& text : constants) numberOf(text);
}

void StringNumbers::add(const std::u32string& text, const mpz_class& number) {
  numbers_.emplace(text, number);
  texts_.emplace(number, text);
}

mpz_class StringNumbers::numberOf(const std::u32string& text) {
  const auto next = numbers_.lower_bound(text);
  if (next != numbers_.end() && next->first == text) return next->second;
  mpz_class number = texts_.rbegin()->first + (ordered_ ? gap() : 1);
  if (ordered_ && next != numbers_.end()) number = (std::prev(next)->second + next->second) / 2;
  add(text, number);
  return number;
}

std::optional<std::u32string> StringNumbers::find(const mpz_class& number) const {
  const auto found = texts_.find(number);
  return found == texts_.end() ? std::nullopt : std::optional(found->second);
}

std::u32string StringNumbers::textOf(const mpz_class& number) {
  if (const std::optional<std::u32string> known = find(number)) return *known;
  std::u32string text = ordered_ ? textInOrder(number) : word(0);
  for (std::size_t i = 1; !ordered_ && numbers_.contains(text); ++i) text = word(i);
  if (!numbers_.contains(text)) add(text, number);
  return text;
}

/// There may be none, and then the witness will fail when it is run.
std::u32string StringNumbers::textInOrder(const mpz_class& number) const {
  const auto next = texts_.lower_bound(number);
  if (next == texts_.begin()) return U"";
  const std::u32string& lower = std::prev(next)->second;
  for (const auto& [first, last] : {std::pair(U'a', U'z'), std::pair(U'\0', U'~')}) {
    for (std::size_t kept = 0; kept <= lower.size(); ++kept) {
      std::vector<std::u32string> between;
      for (char32_t letter = first; letter <= last; ++letter) {
        const std::u32string text = lower.substr(0, kept) + letter;
        if (lower < text && (next == texts_.end() || text < next->second)) between.push_back(text);
      }
      if (!between.empty()) return between[between.size() / 2];
    }
  }
  return lower;
}

}  // namespace cinch::verifier::conditions
