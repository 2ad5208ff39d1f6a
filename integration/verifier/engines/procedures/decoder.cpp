#include "integration/verifier/engines/procedures/decoder.h"

#include <algorithm>

namespace cinch::verifier::conditions {

Datum Decoder::number(const z3::expr& term, Type type) const {
  z3::expr value = model_.eval(encoding_.numbers.exactly(type, term), true);
  constexpr unsigned kDigits = 20;
  if (value.is_algebraic()) value = value.algebraic_lower(kDigits);
  return numberOf(type, valueOf(value).value_or(0)).value_or(simplestDatum(type).value());
}

Exprs Decoder::elementsOf(const z3::expr& list) const {
  return (reader_ ? reader_(list) : encoding_.lists.elementsOf(model_.eval(list, true)))
      .value_or(Exprs());
}

/// A number that is no character gets one of private use, which keeps it apart from the others.
/// Negative numbers near zero end the last plane, in their order.
char32_t Decoder::character(const mpz_class& code) {
  constexpr char32_t kSurrogates = 0xD800;
  constexpr char32_t kAfterSurrogates = 0xE000;
  constexpr char32_t kPrivateUse = 0xF0000;
  constexpr long kPlane = 0x10000;
  constexpr long kCodePoints = 0x110000;
  if (code < 0 && code >= -kPlane) return static_cast<char32_t>(kCodePoints + code.get_si());
  if (code >= 0 && (code < kSurrogates || (code >= kAfterSurrogates && code < kPrivateUse)))
    return static_cast<char32_t>(code.get_ui());
  return characters_.emplace(code, kPrivateUse + characters_.size()).first->second;
}

Datum Decoder::string(const z3::expr& term, Type type) {
  const auto integer = [&](const z3::expr& own) {
    return mpz_class(valueOf(model_.eval(own, true)).value_or(0));
  };
  if (!encoding_.sorts.spellsStrings()) return stringOf(type, strings_.textOf(integer(term)));
  std::u32string text;
  for (const z3::expr& element : elementsOf(term)) text += character(integer(element));
  return stringOf(type, text);
}

/// A model that takes lists by position may make a value a part of itself. There it is cut short.
std::optional<Datum> Decoder::decode(const z3::expr& term, Type type) {
  const auto [entry, added] = decoded_.try_emplace({term.id(), type}, term, std::nullopt);
  std::optional<Datum>& value = entry->second.second;
  if (added) value = decodeAnew(term, type);
  return value ? value : simplestDatum(type);
}

std::optional<Datum> Decoder::decodeAnew(const z3::expr& term, Type type) {
  if (type->isNumber()) return number(term, type);
  if (type->is(Kind::Char))
    return Datum{type, static_cast<unsigned char>(
                           valueOf(model_.eval(term, true)).value_or(0).get_num().get_ui())};
  if (type->is(Kind::Bool)) return Datum{type, model_.eval(term, true).is_true() ? 1 : 0};
  if (type->is(Kind::String)) return string(term, type);
  if (type->isList()) return list(term, type);
  for (std::size_t i = 0; i < type->constructors.size(); ++i) {
    const Alternative& alternative = encoding_.sorts.constructorOf(type, i);
    if (type->constructors[i].excluded || !model_.eval(alternative.built(term), true).is_true())
      continue;
    Datum datum{type, i};
    for (const Type field : type->constructors[i].fields) {
      std::optional<Datum> part =
          decode(model_.eval(alternative.field(datum.parts.size(), term), true), field);
      if (!part) return std::nullopt;
      datum.parts.push_back(std::move(*part));
    }
    return datum;
  }
  return std::nullopt;
}

Datum Decoder::list(const z3::expr& term, Type type) {
  // Data nests, and is copied and freed by recursion.
  constexpr std::size_t kLongestNested = 20000;
  Datum whole{type};
  Datum* rest = &whole;
  const Exprs elements = elementsOf(term);
  if (type->is(Kind::Data) && elements.size() > kLongestNested) return whole;
  for (const z3::expr& element : elements) {
    std::optional<Datum> item = decode(element, type->element());
    if (!item) break;
    rest->parts.push_back(std::move(*item));
    if (type->is(Kind::List)) continue;
    rest->number = 1;
    rest = &rest->parts.emplace_back(Datum{type});
  }
  return whole;
}

std::optional<Input> Decoder::inputOf(const Procedure& entry) {
  Input input{entry.entry};
  for (const Parameter& parameter : encoding_.program.entries[entry.entry].inputs) {
    std::optional<Datum> argument =
        decode(entry.parameters[input.arguments.size()], parameter.type);
    if (!argument) return std::nullopt;
    input.arguments.push_back(std::move(*argument));
  }
  return input;
}

Surroundings Decoder::surroundings() {
  return {.choose = [this](const Choice& choice) {
    Exprs arguments;
    for (const Datum& argument : choice.arguments)
      arguments.push_back(encoding_.sorts.constant(argument, &strings_));
    return decode(encoding_.chosen(choice.source, arguments, choice.result.type),
                  choice.result.type);
  }};
}

}  // namespace cinch::verifier::conditions
