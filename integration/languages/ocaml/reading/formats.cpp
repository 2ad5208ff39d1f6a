// The part of `Reader` for formats. `prelude/09_formats.ml` says what one is:
//
//     "n = %d%a"      fun finish n f x -> finish (fun out text layout custom ->
//                       text ("n = " ^ format_int "%d" n) ^ custom (f out x))
#include <ranges>

#include "integration/languages/ocaml/reading/reader.h"

namespace cinch::ocaml {
namespace {

/// Of a conversion, with its flags. That bounds the width that it can ask for.
constexpr std::size_t kLongestConversion = 7;
constexpr std::size_t kMostPieces = 1000;

struct Piece {
  enum class Form : std::uint8_t { Text, Conversion, Directive };

  Form form;
  std::string text;
};

bool isOneOf(char letter, std::string_view letters) {
  return letters.find(letter) != std::string_view::npos;
}

std::size_t lengthOfConversion(std::string_view rest) {
  const std::size_t letter =
      std::min(rest.find_first_not_of("-+ #0123456789.*", 1), rest.size() - 1);
  const bool boxed = isOneOf(rest[letter], "lLn") && letter + 1 < rest.size() &&
                     isOneOf(rest[letter + 1], "diuxXo");
  return letter + (boxed ? 2 : 1);
}

/// Nothing for what is rare and hard to follow.
std::optional<Piece> firstPieceOf(std::string_view rest) {
  const auto piece = [&](Piece::Form form, std::size_t length) {
    return Piece{form, std::string(rest.substr(0, length))};
  };
  if (rest[0] == '%') {
    const std::size_t length = lengthOfConversion(rest);
    if (!isOneOf(rest[length - 1], "diuxXolnNLsScCfFeEgGhHbBat!%@,")) return std::nullopt;
    return piece(Piece::Form::Conversion, length);
  }
  if (rest[0] != '@' || rest.size() == 1)
    return piece(Piece::Form::Text, rest.find_first_of("%@", 1));
  if (rest.starts_with("@%%")) return std::nullopt;
  if (!isOneOf(rest[1], "[]{},; \n.?@<")) return piece(Piece::Form::Text, 1);
  const bool angled =
      rest[1] == '<' || (isOneOf(rest[1], "[{;") && rest.substr(2).starts_with('<'));
  Piece directive = piece(Piece::Form::Directive, angled ? rest.find('>') + 1 : 2);
  if (directive.text.empty() || directive.text.find('%') != std::string::npos) return std::nullopt;
  return directive;
}

/// The function of the prelude that carries out a conversion.
const char* converterFor(std::string_view conversion) {
  const char letter = conversion.back();
  if (conversion.size() > kLongestConversion ||
      conversion.find_first_of("*#lLn") != std::string::npos)
    return "format_unknown";
  // OCaml differs from C on a sign before an unsigned number, and on zeros before an infinity.
  const std::string_view flags = conversion.substr(0, conversion.find_first_not_of("%-+ 0"));
  if (isOneOf(letter, flags.find_first_of("+ ") == std::string::npos ? "dixXo" : "di"))
    return "format_int";
  if (isOneOf(letter, "fegEG") && !isOneOf('0', flags)) return "format_float";
  if (isOneOf(letter, "bB")) return "format_bool";
  if (isOneOf(letter, "sS")) return letter == 's' ? "format_string" : "format_quoted";
  return letter == 'c' ? "format_char" : "format_unknown";
}

/// How a directive most often comes out.
std::string usualOf(std::string_view directive) {
  if (isOneOf(directive[1], ".\n")) return "\n";
  return isOneOf(directive[1], " ;") ? " " : directive[1] == '@' ? "@" : "";
}

}  // namespace

Expr Reader::readFormat(const std::string& format, Expr made, const Setting& setting) {
  const std::size_t offset = made.offset;
  std::map<const Binder*, Pattern> patterns;
  const auto fresh = [&] {
    Binder& binder = newBinder("x", offset, nullptr, setting);
    patterns[&binder] = patternOf(binder);
    return variableOf(binder, offset);
  };
  const auto literal = [&](std::string text) {
    return constantOf(verifier::Kind::String, {.text = std::move(text)}, offset);
  };
  const auto call = [&](const char* name, auto... arguments) {
    return applicationOf(preludeValue({"Unchecked", name}, offset), std::move(arguments)...);
  };
  const std::array writers{fresh(), fresh(), fresh(), fresh()};
  const Expr& out = writers[0];
  const Expr& text = writers[1];
  const Expr& layout = writers[2];
  const Expr& custom = writers[3];
  std::vector<Expr> parameters{fresh()};
  std::vector<Expr> steps;
  const auto write = [&](Expr more) {
    if (steps.empty() || steps.back()[0].binder != text.binder)
      return steps.push_back(applicationOf(text, std::move(more)));
    steps.back().parts[1] = call("concat", std::move(steps.back().parts[1]), std::move(more));
  };
  for (std::size_t at = 0, count = 0; at < format.size(); ++count) {
    const std::optional<Piece> piece = firstPieceOf(std::string_view(format).substr(at));
    made.name = "a format";
    if (!piece || count > kMostPieces) return made;
    const char letter = piece->text.back();
    at += piece->text.size();
    if (piece->form == Piece::Form::Text) {
      write(literal(piece->text));
    } else if (piece->form == Piece::Form::Directive) {
      steps.push_back(applicationOf(layout, literal(piece->text), literal(usualOf(piece->text))));
    } else if (isOneOf(letter, "%@!,")) {
      write(literal(isOneOf(letter, "%@") ? std::string{letter} : ""));
    } else if (isOneOf(letter, "at")) {
      Expr printed = applicationOf(parameters.emplace_back(fresh()), out);
      if (letter == 'a') printed.parts.push_back(parameters.emplace_back(fresh()));
      steps.push_back(applicationOf(custom, std::move(printed)));
    } else {
      for (auto stars = std::ranges::count(piece->text, '*'); stars >= 0; --stars)
        parameters.push_back(fresh());
      const std::string_view converter = converterFor(piece->text);
      write(converter == "format_unknown"
                ? call("format_unknown", literal(piece->text))
                : call(converter.data(), literal(piece->text), parameters.back()));
    }
  }
  Expr printer = steps.empty() ? literal("") : std::move(steps.back());
  for (Expr& step : steps | std::views::reverse | std::views::drop(1)) {
    const Expr written = fresh();
    printer = matchOf(std::move(step), patterns.at(written.binder),
                      call("concat", written, std::move(printer)));
  }
  for (const Expr& writer : writers | std::views::reverse)
    printer = functionOf(patterns.at(writer.binder), std::move(printer));
  Expr whole = applicationOf(parameters[0], std::move(printer));
  for (const Expr& parameter : parameters | std::views::reverse)
    whole = functionOf(patterns.at(parameter.binder), std::move(whole));
  whole.type = made.type;
  return whole;
}

}  // namespace cinch::ocaml
