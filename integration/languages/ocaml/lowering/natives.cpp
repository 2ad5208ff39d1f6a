#include "integration/languages/ocaml/lowering/natives.h"

#include <fmt/printf.h>

#include <cmath>
#include <map>

#include "integration/languages/ocaml/notation.h"

namespace cinch::ocaml {
namespace {

using verifier::Heap;
using verifier::Value;
using Arguments = std::span<const Value>;

constexpr int kWordBits = 63;

template <double (*function)(double)>
Value onFloat(Heap& /*heap*/, Arguments arguments) {
  return Value::of(function(arguments[0].real()));
}

template <double (*function)(double, double)>
Value onFloats(Heap& /*heap*/, Arguments arguments) {
  return Value::of(function(arguments[0].real(), arguments[1].real()));
}

template <class Operator>
double operated(double a, double b) {
  return Operator()(a, b);
}

std::optional<mpz_class> naturalOf(std::string_view digits) {
  const int mark = digits.size() > 1 && digits[0] == '0' ? digits[1] | ' ' : 0;
  const int base = mark == 'x' ? 16 : mark == 'o' ? 8 : mark == 'b' ? 2 : 10;
  std::string plain(digits.substr(base == 10 ? 0 : 2));
  const auto isDigit = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; };
  if (plain.empty() || plain[0] == '_' || !std::ranges::all_of(plain, isDigit)) return std::nullopt;
  std::erase(plain, '_');
  mpz_class number;
  return number.set_str(plain, base) == 0 ? std::optional(number) : std::nullopt;
}

std::optional<double> floatIn(std::string text) {
  std::erase(text, '_');
  char* end = nullptr;
  const double real = std::strtod(text.c_str(), &end);
  return !text.empty() && end == text.c_str() + text.size() ? std::optional(real) : std::nullopt;
}

Value stringOfChars(Heap& heap, Arguments arguments) {
  std::string text;
  for (const Value code : arguments[0].items()) text += static_cast<char>(code.number);
  return heap.string(std::move(text));
}

/// Signs and prefixes are as in a program. A number in another base may wrap around.
std::optional<mpz_class> integerIn(std::string_view text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  const bool wraps =
      text.size() > 1 && text[0] == '0' && std::isalpha(static_cast<unsigned char>(text[1])) != 0;
  if (wraps && (text[1] == 'u' || text[1] == 'U')) text.remove_prefix(2);
  std::optional<mpz_class> number = naturalOf(text);
  const mpz_class half = mpz_class(1) << (kWordBits - 1);
  if (!number || *number >= (wraps ? mpz_class(2 * half) : mpz_class(half + (negative ? 1 : 0))))
    return std::nullopt;
  return ((negative ? -*number : *number) + 3 * half) % (2 * half) - half;
}

Value formatInteger(Heap& heap, Arguments arguments) {
  std::string format = arguments[0].text();
  const Value number = arguments[1];
  if (!number.isSmall()) return heap.string(number.integer().get_str());
  if (format.back() == 'd' || format.back() == 'i')
    return heap.string(fmt::sprintf(format, number.number));
  const auto bits =
      static_cast<std::uint64_t>(number.number) & ((std::uint64_t{1} << kWordBits) - 1);
  return heap.string(fmt::sprintf(format, bits));
}

/// A string is padded to its width, and never cut.
Value formatString(Heap& heap, Arguments arguments) {
  const std::string& format = arguments[0].text();
  const std::string& text = arguments[1].text();
  const std::size_t digits = format.find_first_not_of("%-+ 0");
  const auto width = static_cast<std::size_t>(std::atoi(format.c_str() + digits));
  const std::string padding(width - std::min(width, text.size()), ' ');
  return heap.string(format.find('-') == std::string::npos ? padding + text : text + padding);
}

Value stringOfFloat(Heap& heap, Arguments arguments) {
  const std::string text = fmt::sprintf("%.12g", arguments[0].real());
  return heap.string(text.find_first_not_of("-0123456789") == std::string::npos ? text + "."
                                                                                : text);
}

}  // namespace

verifier::Native nativeNamed(const std::string& name) {
  static const std::map<std::string, verifier::Native> kNatives{
      {"+.", onFloats<operated<std::plus<>>>},
      {"-.", onFloats<operated<std::minus<>>>},
      {"*.", onFloats<operated<std::multiplies<>>>},
      {"/.", onFloats<operated<std::divides<>>>},
      {"pow", onFloats<std::pow>},
      {"fmod", onFloats<std::fmod>},
      {"atan2", onFloats<std::atan2>},
      {"sqrt", onFloat<std::sqrt>},
      {"exp", onFloat<std::exp>},
      {"log", onFloat<std::log>},
      {"log10", onFloat<std::log10>},
      {"sin", onFloat<std::sin>},
      {"cos", onFloat<std::cos>},
      {"tan", onFloat<std::tan>},
      {"atan", onFloat<std::atan>},
      {"asin", onFloat<std::asin>},
      {"acos", onFloat<std::acos>},
      {"sinh", onFloat<std::sinh>},
      {"cosh", onFloat<std::cosh>},
      {"tanh", onFloat<std::tanh>},
      {"expm1", onFloat<std::expm1>},
      {"log1p", onFloat<std::log1p>},
      {"round", onFloat<std::round>},
      {"trunc", onFloat<std::trunc>},
      {"hypot", onFloats<std::hypot>},
      {"copysign", onFloats<std::copysign>},
      {"floor", onFloat<std::floor>},
      {"ceil", onFloat<std::ceil>},
      {"fabs", onFloat<std::fabs>},
      {"negate", [](Heap& /*heap*/, Arguments x) { return Value::of(-x[0].real()); }},
      {"float_of_int",
       [](Heap& /*heap*/, Arguments x) {
         return Value::of(x[0].isSmall() ? static_cast<double>(x[0].number)
                                         : x[0].integer().get_d());
       }},
      {"int_of_float",
       [](Heap& heap, Arguments x) {
         return std::isfinite(x[0].real()) ? heap.integer(mpz_class(x[0].real())) : Value();
       }},
      {"is_int", [](Heap& /*heap*/, Arguments x) { return Value{integerIn(x[0].text()) ? 1 : 0}; }},
      {"int_of_string",
       [](Heap& heap, Arguments x) { return heap.integer(integerIn(x[0].text()).value_or(0)); }},
      {"is_float", [](Heap& /*heap*/, Arguments x) { return Value{floatIn(x[0].text()) ? 1 : 0}; }},
      {"float_of_string",
       [](Heap& /*heap*/, Arguments x) { return Value::of(floatIn(x[0].text()).value_or(0)); }},
      {"escaped", [](Heap& heap, Arguments x) { return heap.string(escaped(x[0].text(), '"')); }},
      {"string_of_chars", stringOfChars},
      {"is_line",
       [](Heap& /*heap*/, Arguments x) {
         return Value{x[0].text().find('\n') == std::string::npos ? 1 : 0};
       }},
      {"string_of_char",
       [](Heap& heap, Arguments x) { return heap.string({static_cast<char>(x[0].number)}); }},
      {"substring",
       [](Heap& heap, Arguments x) {
         return heap.string(x[0].text().substr(x[1].number, x[2].number));
       }},
      {"format_float",
       [](Heap& heap, Arguments x) { return heap.string(fmt::sprintf(x[0].text(), x[1].real())); }},
      {"format_int", formatInteger},
      {"format_string", formatString},
      {"string_of_float", stringOfFloat}};
  return kNatives.at(name);
}

}  // namespace cinch::ocaml
