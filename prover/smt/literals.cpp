#include "prover/smt/literals.h"

#include <gmpxx.h>

#include <algorithm>
#include <vector>

namespace cinch {
namespace {

constexpr unsigned long kLargestCharacter = 0x2FFFF;

mpq_class numberOf(const z3::expr& numeral) {
  return mpq_class(Z3_get_numeral_string(numeral.ctx(), numeral));
}

std::string digitsOf(const mpz_class& number, int base, std::size_t count) {
  const std::string digits = number.get_str(base);
  return std::string(count - digits.size(), '0') + digits;
}

std::string bitVector(const z3::expr& value) {
  const unsigned width = value.get_sort().bv_size();
  const mpz_class number = numberOf(value).get_num();
  return width % 4 == 0 ? "#x" + digitsOf(number, 16, width / 4)
                        : "#b" + digitsOf(number, 2, width);
}

std::string realNumber(const mpq_class& number) {
  if (number < 0) return "(- " + realNumber(-number) + ")";
  const std::string numerator = number.get_num().get_str() + ".0";
  return number.get_den() == 1 ? numerator
                               : "(/ " + numerator + " " + number.get_den().get_str() + ".0)";
}

std::optional<std::string> floatingPoint(const z3::expr& value) {
  const unsigned exponent = value.get_sort().fpa_ebits();
  const unsigned significand = value.get_sort().fpa_sbits();
  if (Z3_fpa_is_numeral_nan(value.ctx(), value)) {
    return "(_ NaN " + std::to_string(exponent) + " " + std::to_string(significand) + ")";
  }
  const z3::expr packed =
      z3::expr(value.ctx(), Z3_mk_fpa_to_ieee_bv(value.ctx(), value)).simplify();
  if (!packed.is_numeral()) return std::nullopt;
  const std::string bits = digitsOf(numberOf(packed).get_num(), 2, exponent + significand);
  return "(fp #b" + bits.substr(0, 1) + " #b" + bits.substr(1, exponent) + " #b" +
         bits.substr(1 + exponent) + ")";
}

/// With escapes, which cannot be told from a backslash of the string's own.
std::string bytesOf(const z3::expr& string) {
  return Z3_get_string(string.ctx(), string);
}

bool isPlain(unsigned long character) {
  return character >= ' ' && character <= '~' && character != '\\';
}

/// Z3 gives a character as one byte or as an escape, and which it does depends on its version. In
/// a string of one character the two cannot be confused.
std::optional<unsigned long> characterOf(const z3::expr& string) {
  const std::string bytes = bytesOf(string);
  if (bytes.size() == 1) return static_cast<unsigned char>(bytes[0]);
  if (!bytes.starts_with("\\u{")) return std::nullopt;
  const unsigned long code = std::stoul(bytes.substr(3), nullptr, 16);
  return code <= kLargestCharacter ? std::optional(code) : std::nullopt;
}

std::optional<std::string> stringLiteral(const z3::expr& value) {
  const std::string bytes = bytesOf(value);
  const bool plain = std::ranges::all_of(bytes, [](unsigned char byte) { return isPlain(byte); });
  const std::size_t length = plain ? bytes.size() : value.length().simplify().get_numeral_uint();
  std::string text = "\"";
  for (std::size_t i = 0; i < length; ++i) {
    const std::optional<unsigned long> code =
        plain ? static_cast<unsigned long>(bytes[i])
              : characterOf(value.at(value.ctx().int_val(i)).simplify());
    if (!code) return std::nullopt;
    text += isPlain(*code) ? std::string(*code == '"' ? 2 : 1, static_cast<char>(*code))
                           : "\\u{" + mpz_class(*code).get_str(16) + "}";
  }
  return text + '"';
}

std::optional<std::string> elementLiteral(const z3::expr& value) {
  if (value.is_true() || value.is_false()) return value.is_true() ? "true" : "false";
  if (!value.is_int() || !value.is_numeral()) return literalOf(value);
  const mpz_class number = numberOf(value).get_num();
  return number < 0 ? "(- " + mpz_class(-number).get_str() + ")" : number.get_str();
}

std::optional<std::string> sequenceLiteral(const z3::expr& value) {
  const std::optional<std::vector<z3::expr>> elements = elementsIn(value);
  if (!elements) return std::nullopt;
  std::vector<std::string> units;
  for (const z3::expr& element : *elements) {
    const std::optional<std::string> literal = elementLiteral(element);
    if (!literal) return std::nullopt;
    units.push_back("(seq.unit " + *literal + ")");
  }
  if (units.empty()) return "(as seq.empty " + value.get_sort().to_string() + ")";
  if (units.size() == 1) return units[0];
  std::string text = "(seq.++";
  for (const std::string& unit : units) text += " " + unit;
  return text + ")";
}

std::optional<z3::expr> nthSequence(const z3::sort& sort, std::uint64_t number) {
  const z3::sort element(sort.ctx(), Z3_get_seq_sort_basis(sort.ctx(), sort));
  z3::expr sequence = z3::empty(sort);
  for (const std::uint64_t digit : digitsOfSequence(number)) {
    const std::optional<z3::expr> next = nthValue(element, digit);
    if (!next) return std::nullopt;
    sequence = z3::concat(sequence, next->unit());
  }
  return sequence;
}

}  // namespace

std::optional<std::vector<z3::expr>> elementsIn(const z3::expr& sequence) {
  const Z3_decl_kind kind = sequence.is_app() ? sequence.decl().decl_kind() : Z3_OP_UNINTERPRETED;
  if (kind == Z3_OP_SEQ_UNIT) return std::vector{sequence.arg(0)};
  if (kind != Z3_OP_SEQ_CONCAT && kind != Z3_OP_SEQ_EMPTY) return std::nullopt;
  std::vector<z3::expr> elements;
  for (unsigned i = 0; i < sequence.num_args(); ++i) {
    const std::optional<std::vector<z3::expr>> part = elementsIn(sequence.arg(i));
    if (!part) return std::nullopt;
    elements.insert(elements.end(), part->begin(), part->end());
  }
  return elements;
}

std::vector<std::uint64_t> digitsOfSequence(std::uint64_t number) {
  constexpr std::uint64_t kElements = 3;
  std::vector<std::uint64_t> digits;
  for (; number > 0; number = (number - 1) / kElements) digits.push_back((number - 1) % kElements);
  return digits;
}

std::optional<z3::expr> nthValue(const z3::sort& sort, std::uint64_t number) {
  z3::context& context = sort.ctx();
  // 0, 1, -1, 2, -2 and so on.
  const auto size = static_cast<std::int64_t>((number + 1) / 2);
  const std::int64_t signedNumber = number % 2 == 1 ? size : -size;
  if (sort.is_bool()) return context.bool_val(number % 2 == 1);
  if (sort.is_int()) return context.int_val(signedNumber);
  if (sort.is_real()) return context.real_val(signedNumber);
  if (sort.is_bv()) return context.bv_val(signedNumber, sort.bv_size());
  if (!sort.is_seq()) return std::nullopt;
  if (!Z3_is_string_sort(context, sort)) return nthSequence(sort, number);
  std::string text;
  for (; number > 0; number = (number - 1) / 2) text += number % 2 == 1 ? 'a' : 'b';
  return context.string_val(text);
}

std::optional<std::string> literalOf(const z3::expr& value) {
  if (Z3_is_string(value.ctx(), value)) return stringLiteral(value);
  if (value.is_seq())
    return Z3_is_string_sort(value.ctx(), value.get_sort()) ? std::nullopt : sequenceLiteral(value);
  if (!Z3_is_numeral_ast(value.ctx(), value)) return std::nullopt;
  if (value.is_bv()) return bitVector(value);
  if (value.is_real()) return realNumber(numberOf(value));
  if (value.is_fpa()) return floatingPoint(value);
  if (value.get_sort().sort_kind() == Z3_ROUNDING_MODE_SORT) return value.decl().name().str();
  return std::nullopt;
}

}  // namespace cinch
