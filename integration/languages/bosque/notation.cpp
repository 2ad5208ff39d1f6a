#include "integration/languages/bosque/notation.h"

#include <boost/locale/encoding_utf.hpp>
#include <fmt/format.h>

#include <algorithm>
#include <charconv>

namespace cinch::bosque {
namespace {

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

std::string numberOf(const Value& value, bool marked) {
  const auto suffix = [&](const char* letter) { return marked ? letter : ""; };
  switch (static_cast<Basic>(value.type->id)) {
    case Basic::Int: return value.integer().get_str() + suffix(value.integer() < 0 ? "" : "i");
    case Basic::Nat: return value.integer().get_str() + suffix("n");
    case Basic::BigInt: return value.integer().get_str() + suffix("I");
    case Basic::BigNat: return value.integer().get_str() + suffix("N");
    case Basic::Whole:
    case Basic::Size: return value.integer().get_str();
    case Basic::Decimal:  // With no suffix, a literal must fit a `Float`.
      return decimalOf(value.fraction()) +
             (abs(value.fraction()) > largestFloat() ? "d" : suffix("d"));
    case Basic::Rational:
      return value.fraction().get_num().get_str() + "R" +
             (value.fraction().get_den() == 1 ? "" : " / " + value.fraction().get_den().get_str());
    default: break;
  }
  const std::string digits = fmt::format("{}", value.fraction().get_d());
  return digits + (digits.find_first_of(".e") == std::string::npos ? ".0" : "") + suffix("f");
}

std::string write(const Value& value, Type type, bool marked);

std::string listOf(const Value& list) {
  const Values& elements = list.parts();
  const std::string name = nameOf(list.type);
  std::vector<std::string> pieces;
  std::vector<std::string> plain;
  const auto flush = [&] {
    pieces.push_back(fmt::format("{}@{{{}}}", name, fmt::join(std::exchange(plain, {}), ", ")));
  };
  for (std::size_t at = 0, end = 0; at < elements.size(); at = end) {
    while (end < elements.size() && elements[end] == elements[at]) ++end;
    const std::string element = write(elements[at], list.type->element(), false);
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
std::string collectionOf(const Value& collection) {
  const Value& list = collection.parts().front();
  const Type element = list.type->element();
  std::vector<std::string> items;
  for (const Value& item : list.parts()) {
    items.push_back(collection.type->name.starts_with("Set<")
                        ? write(item, element, false)
                        : write(item.parts()[0], element->parts[0], false) + " => " +
                              write(item.parts()[1], element->parts[1], false));
  }
  return fmt::format("{}@{{{}}}", collection.type->name, fmt::join(items, ", "));
}

/// With `marked`, each number says its type, for the context leaves that open.
std::string write(const Value& value, Type type, bool marked) {
  const Type own = value.type;
  const auto rival = [&](Type member) {
    return member != own &&
           (own->isNumber() ? member->isNumber()
                            : member->is(own->kind) && member->labels == own->labels);
  };
  marked = marked || std::ranges::any_of(membersOf(type), rival);
  if (own->isNumber()) return numberOf(value, marked);
  if (own->is(Kind::None)) return "none";
  if (own->is(Kind::Bool)) return value.truth() ? "true" : "false";
  if (own->is(Kind::String)) return stringOf(value.text());
  if (own->is(Kind::List)) return listOf(value);
  if (own->name.ends_with('>')) return collectionOf(value);
  std::vector<std::string> fields;
  for (std::size_t i = 0; i < own->parts.size(); ++i) {
    fields.push_back((own->is(Kind::Record) ? own->labels[i] + " = " : "") +
                     write(value.parts()[i], own->parts[i], marked && !own->is(Kind::Entity)));
  }
  if (own->is(Kind::Tuple)) return fmt::format("[{}]", fmt::join(fields, ", "));
  return fmt::format("{}{{{}}}", own->is(Kind::Entity) ? own->name + "@" : "",
                     fmt::join(fields, ", "));
}

/// A lambda that makes the choices which the execution made.
std::string functionOf(Type type, std::size_t parameter, const std::vector<Choice>& all) {
  std::vector<Choice> choices = all;
  std::erase_if(choices, [&](const Choice& choice) {
    return choice.source != type || choice.parameter != parameter;
  });
  std::vector<std::string> names;
  for (std::size_t i = 1; i < type->parts.size(); ++i) {
    names.push_back(type->parts.size() == 2 ? "x" : fmt::format("x{}", i));
  }
  std::string body;
  for (const Choice& choice : choices) {
    if (choice.result == choices.back().result) continue;
    std::vector<std::string> tests;
    for (std::size_t i = 0; i < names.size(); ++i) {
      tests.push_back(names[i] + " == " + notationOf(choice.arguments[i], type->parts[i]));
    }
    body += fmt::format("{} ({}) then {} ", body.empty() ? "if" : "elif", fmt::join(tests, " && "),
                        notationOf(choice.result, type->result()));
  }
  const std::string otherwise =
      choices.empty() ? "error" : notationOf(choices.back().result, type->result());
  return fmt::format("fn({}) => {}{}{}", fmt::join(names, ", "), body, body.empty() ? "" : "else ",
                     otherwise);
}

}  // namespace

std::string notationOf(const Value& value, Type type) {
  return write(value, type, false);
}

std::string notationOf(const Input& input) {
  std::vector<std::string> arguments;
  for (const auto& [name, type] : input.entry->parameters) {
    const std::size_t i = arguments.size();
    arguments.push_back(type->is(Kind::Function) ? functionOf(type, i, input.choices)
                                                 : notationOf(input.arguments[i], type));
  }
  std::vector<std::string> havocs;
  for (const Choice& choice : input.choices) {
    const Type type = choice.source;
    if (type->is(Kind::Function) || choice.result == simplestValue(type)) continue;
    havocs.push_back(fmt::format(
        fmt::runtime(type->is(Kind::List) || !type->name.empty() ? "{}::havoc({}) = {}"
                                                                 : "havoc<{}>({}) = {}"),
        nameOf(type), choice.arguments.front().integer().get_str(),
        notationOf(choice.result, type)));
  }
  return fmt::format("{}({}){}{}", input.entry->name, fmt::join(arguments, ", "),
                     havocs.empty() ? "" : " with ", fmt::join(havocs, ", "));
}

}  // namespace cinch::bosque
