#include "integration/languages/ocaml/typing/formats.h"

#include <ranges>

#include "integration/formats/text/source.h"

namespace cinch::ocaml {
namespace {

constexpr std::string_view kFormatter = "%format ";
/// Of a conversion, with its flags. That bounds the width that it can ask for.
constexpr std::size_t kLongestConversion = 7;

/// The function of the prelude that carries out a conversion.
const char* converterFor(std::string_view conversion) {
  const char letter = conversion.back();
  if (conversion.size() > kLongestConversion) return nullptr;
  if (std::string_view("dixXo").find(letter) != std::string_view::npos) return "format_int";
  if (std::string_view("fegEG").find(letter) != std::string_view::npos) return "format_float";
  if (letter == 'b' || letter == 'B') return "format_bool";
  if (letter == 'c') return "format_char";
  return letter == 's' ? "format_string" : nullptr;
}

}  // namespace

bool isFormatter(const Binder& binder) {
  return binder.primitive.starts_with(kFormatter);
}

Expr formatted(const Binder& formatter, const Expr& format) {
  const std::size_t offset = format.offset;
  const auto text = [&](std::string value) {
    return Expr{.form = Expr::Form::Constant,
                .offset = offset,
                .literal = Literal{verifier::Kind::String, {.text = std::move(value)}}};
  };
  const auto call = [&](const std::string& name, auto... arguments) {
    return expressionOf(Expr::Form::Apply, offset,
                        listOf(variableOf({name, {"%"}, offset}), std::move(arguments)...));
  };
  const std::string& whole = format.literal->value.text;
  std::vector<Name> parameters;
  Expr result = text("");
  constexpr std::size_t kMostPieces = 1000;
  for (std::size_t at = 0, pieces = 0; at < whole.size(); ++pieces) {
    const std::size_t end = whole[at] == '%' ? whole.find_first_not_of("-+ 0123456789.", at + 1) + 1
                                             : whole.find('%', at);
    const std::string piece = whole.substr(at, end - at);
    const char* converter = piece[0] == '%' && end != 0 ? converterFor(piece) : nullptr;
    at += piece.size();
    if (pieces > kMostPieces) throw InputError("this format is too long", offset);
    if (converter != nullptr) {
      parameters.push_back({"%" + std::to_string(at), {}, offset});
      result = call("concat", std::move(result),
                    call(converter, text(piece), variableOf(parameters.back())));
    } else if (piece[0] != '%' || piece == "%%") {
      result = call("concat", std::move(result), text(piece == "%%" ? "%" : piece));
    } else if (piece != "%!") {
      throw InputError("Cinch does not read the conversion " + piece, offset);
    }
  }
  result = call(formatter.primitive.substr(kFormatter.size()), std::move(result));
  for (const Name& parameter : parameters | std::views::reverse) {
    result = functionOf({Pattern::Form::Variable, offset, parameter}, std::move(result));
  }
  return result;
}

}  // namespace cinch::ocaml
