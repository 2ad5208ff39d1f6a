#include "integration/languages/bosque/notation.h"

#include <boost/locale/encoding_utf.hpp>
#include <fmt/format.h>

#include <algorithm>

#include "integration/languages/bosque/typing/widening.h"

namespace cinch::bosque {
namespace {

using verifier::Choice;
using verifier::Datum;

/// So many equal elements in a row are written as a `fill`.
constexpr std::size_t kShortestFill = 8;

std::string stringOf(const std::u32string& text) {
  constexpr char32_t kDelete = 0x7F;
  constexpr char32_t kFirstLetter = 0xA1;
  constexpr char32_t kPrivateUse = 0xF0000;
  std::string written;
  for (const char32_t c : text) {
    // A quote would end the argument of a shell.
    if (c < U' ' || c == U'\'' || (c >= kDelete && c < kFirstLetter) || c >= kPrivateUse) {
      written += fmt::format("\\u{{{:X}}}", static_cast<std::uint32_t>(c));
    } else {
      written += (c == U'"' || c == U'\\' ? "\\" : "") +
                 boost::locale::conv::utf_to_utf<char>(std::u32string(1, c));
    }
  }
  return '"' + written + '"';
}

std::string decimalOf(const mpq_class& number) {
  const mpz_class scaled(abs(number) * decimalScale());
  std::string fraction = mpz_class(scaled % decimalScale() + decimalScale()).get_str().substr(1);
  fraction.erase(std::max<std::size_t>(fraction.find_last_not_of('0') + 1, 1));
  return (number < 0 ? "-" : "") + mpz_class(scaled / decimalScale()).get_str() + "." + fraction;
}

std::string numberOf(const mpq_class& number, Type type, bool marked) {
  const auto suffix = [&](const char* letter) { return marked ? letter : ""; };
  std::string whole = number.get_num().get_str();
  switch (static_cast<Basic>(type->id)) {
    case Basic::Int: return whole + suffix(number < 0 ? "" : "i");
    case Basic::Nat: return whole + suffix("n");
    case Basic::BigInt: return whole + suffix("I");
    case Basic::BigNat: return whole + suffix("N");
    case Basic::Whole:
    case Basic::Size: return whole;
    case Basic::Decimal:  // With no suffix, a literal must fit a `Float`.
      return decimalOf(number) + (abs(number) > verifier::largestFloat() ? "d" : suffix("d"));
    case Basic::Rational:
      return whole + "R" + (number.get_den() == 1 ? "" : " / " + number.get_den().get_str());
    default: break;
  }
  const std::string digits = fmt::format("{}", number.get_d());
  return digits + (digits.find_first_of(".e") == std::string::npos ? ".0" : "") + suffix("f");
}

struct Writer {
  /// With `marked`, each number says its type, for the context leaves that open.
  std::string write(const Datum& whole, Type type, bool marked = false) const {
    const Type own = lowering.representation.opened(whole, type).first;
    const Datum& value = lowering.representation.opened(whole, type).second;
    const auto rival = [&](Type member) {
      return member != own &&
             (own->isNumber() ? member->isNumber()
                              : member->is(own->kind) && member->labels == own->labels);
    };
    marked = marked || std::ranges::any_of(membersOf(type), rival);
    if (own->isNumber()) return numberOf(value.exact(), own, marked);
    if (own->is(Kind::None)) return "none";
    if (own->is(Kind::Bool)) return value.number != 0 ? "true" : "false";
    if (own->is(Kind::String))
      return stringOf(boost::locale::conv::utf_to_utf<char32_t>(value.text));
    if (own->is(Kind::List)) return listOf(value.parts, own);
    if (own->name.ends_with('>')) return collectionOf(value.parts[0].parts, own);
    std::vector<std::string> fields;
    for (std::size_t i = 0; i < own->parts.size(); ++i) {
      fields.push_back((own->is(Kind::Record) ? own->labels[i] + " = " : "") +
                       write(value.parts[i], own->parts[i], marked && !own->is(Kind::Entity)));
    }
    if (own->is(Kind::Tuple)) return fmt::format("[{}]", fmt::join(fields, ", "));
    return fmt::format("{}{{{}}}", own->is(Kind::Entity) ? own->name + "@" : "",
                       fmt::join(fields, ", "));
  }

  std::string listOf(const std::vector<Datum>& elements, Type type) const {
    const std::string name = nameOf(type);
    std::vector<std::string> pieces;
    std::vector<std::string> plain;
    const auto flush = [&] {
      pieces.push_back(fmt::format("{}@{{{}}}", name, fmt::join(std::exchange(plain, {}), ", ")));
    };
    for (std::size_t at = 0, end = 0; at < elements.size(); at = end) {
      while (end < elements.size() && elements[end] == elements[at]) ++end;
      const std::string element = write(elements[at], type->element());
      if (end - at < kShortestFill) {
        plain.insert(plain.end(), end - at, element);
        continue;
      }
      if (!plain.empty()) flush();
      pieces.push_back(fmt::format("{}::fill({}, {})", name, end - at, element));
    }
    if (!plain.empty() || pieces.empty()) flush();
    return pieces.size() == 1 ? pieces.front()
                              : fmt::format("{}::concat({})", name, fmt::join(pieces, ", "));
  }

  /// A set or a map.
  std::string collectionOf(const std::vector<Datum>& elements, Type type) const {
    const Type element = type->parts[0]->element();
    std::vector<std::string> items;
    for (const Datum& item : elements) {
      items.push_back(type->name.starts_with("Set<")
                          ? write(item, element)
                          : write(item.parts[0], element->parts[0]) + " => " +
                                write(item.parts[1], element->parts[1]));
    }
    return fmt::format("{}@{{{}}}", type->name, fmt::join(items, ", "));
  }

  /// A lambda that makes the choices which the execution made.
  std::string functionOf(const Lowering::Source& source, std::vector<Choice> choices) const {
    const Type type = source.type;
    std::erase_if(choices,
                  [&](const Choice& choice) { return lowering.sources[choice.source] != source; });
    std::vector<std::string> names;
    for (std::size_t i = 1; i < type->parts.size(); ++i) {
      names.push_back(type->parts.size() == 2 ? "x" : fmt::format("x{}", i));
    }
    std::string body;
    for (const Choice& choice : choices) {
      if (choice.result == choices.back().result) continue;
      std::vector<std::string> tests;
      for (std::size_t i = 0; i < names.size(); ++i)
        tests.push_back(names[i] + " == " + write(choice.arguments[i], type->parts[i]));
      body += fmt::format("{} ({}) then {} ", body.empty() ? "if" : "elif",
                          fmt::join(tests, " && "), write(choice.result, type->result()));
    }
    const std::string otherwise =
        choices.empty() ? "error" : write(choices.back().result, type->result());
    return fmt::format("fn({}) => {}{}{}", fmt::join(names, ", "), body,
                       body.empty() ? "" : "else ", otherwise);
  }

  const Lowering& lowering;
};

}  // namespace

std::string notationOf(const Datum& value, Type type, const Lowering& lowering) {
  return Writer{lowering}.write(value, type);
}

std::string notationOf(const verifier::Input& input, const Lowering& lowering) {
  const Writer writer{lowering};
  const Function& entry = *lowering.typed.entryPoints[input.entry];
  std::vector<std::string> arguments;
  auto next = input.arguments.begin();
  for (const auto& [name, type] : entry.parameters)
    arguments.push_back(type->is(Kind::Function)
                            ? writer.functionOf({type, arguments.size()}, input.choices)
                            : writer.write(*next++, type));
  std::vector<std::string> havocs;
  for (const Choice& choice : input.choices) {
    const Type type = lowering.sources[choice.source].type;
    if (type->is(Kind::Function) || choice.result == simplestDatum(choice.result.type)) continue;
    havocs.push_back(fmt::format(
        fmt::runtime(type->is(Kind::List) || !type->name.empty() ? "{}::havoc({}) = {}"
                                                                 : "havoc<{}>({}) = {}"),
        nameOf(type), choice.arguments.front().number.get_str(),
        writer.write(choice.result, type)));
  }
  return fmt::format("{}({}){}{}", entry.name, fmt::join(arguments, ", "),
                     havocs.empty() ? "" : " with ", fmt::join(havocs, ", "));
}

}  // namespace cinch::bosque
