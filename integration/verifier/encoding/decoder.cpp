#include "integration/verifier/encoding/decoder.h"

#include <algorithm>

namespace cinch::verifier {

Value Decoder::number(const z3::expr& term, Type type) const {
  z3::expr value = model_.eval(encoding_.numbers.exactly(type, term), true);
  constexpr unsigned kDigits = 20;
  if (value.is_algebraic()) value = value.algebraic_lower(kDigits);
  return numberOf(type, valueOf(value).value_or(0)).value_or(simplestValue(type));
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

Value Decoder::string(const z3::expr& term, Type type) {
  const auto integer = [&](const z3::expr& own) {
    return mpz_class(valueOf(model_.eval(own, true)).value_or(0));
  };
  if (!encoding_.sorts.spellsStrings()) return {type, strings_.textOf(integer(term))};
  std::u32string text;
  for (const z3::expr& element : elementsOf(term)) text += character(integer(element));
  return {type, text};
}

/// A model that takes lists by position may make a value a part of itself. There it is cut short.
Value Decoder::decode(const z3::expr& term, Type type) {
  const auto [entry, added] = decoded_.try_emplace({term.id(), type}, term, std::nullopt);
  std::optional<Value>& value = entry->second.second;
  if (added) value = decodeAnew(term, type);
  return value ? *value : simplestValue(type);
}

Value Decoder::decodeAnew(const z3::expr& term, Type type) {
  Sorts& sorts = encoding_.sorts;
  const std::vector<Type> members = membersOf(type);
  const auto found = std::ranges::find_if(members, [&](Type member) {
    return model_.eval(sorts.is(type, member, term), true).is_true();
  });
  if (found == members.end()) return simplestValue(type);
  const Type member = *found;
  const z3::expr own = sorts.project(type, member, term);
  if (member->isNumber()) return number(own, member);
  if (member->is(Kind::Bool)) return {member, model_.eval(own, true).is_true()};
  if (member->is(Kind::String)) return string(own, member);
  if (member->is(Kind::None)) return {member, {}};
  Values parts;
  if (member->is(Kind::List)) {
    for (const z3::expr& element : elementsOf(own))
      parts.push_back(decode(element, member->element()));
  }
  for (std::size_t i = 0; member->hasFields() && i < member->parts.size(); ++i) {
    parts.push_back(
        decode(model_.eval(sorts.constructorOf(member).field(i, own), true), member->parts[i]));
  }
  return compound(member, std::move(parts));
}

Input Decoder::inputOf(const Procedure& entry) {
  Input input{entry.source};
  auto term = entry.parameters.begin();
  for (const auto& [name, type] : entry.source->parameters) {
    input.arguments.push_back(type->is(Kind::Function)
                                  ? unknownFunction(type, input.arguments.size())
                                  : decode(*term++, type));
  }
  return input;
}

Oracle Decoder::oracleFor(const Function& entry) {
  return [this, &entry](const Choice& choice) {
    Sorts& sorts = encoding_.sorts;
    Exprs arguments;
    for (const Value& argument : choice.arguments) {
      const z3::expr term = argument.type->is(Kind::String) && !sorts.spellsStrings()
                                ? numeral(encoding_.context, strings_.numberOf(argument.text()))
                                : sorts.constant(argument);
      const Type type = choice.source->is(Kind::Function) ? choice.source->parts[arguments.size()]
                                                          : argument.type;
      arguments.push_back(sorts.inject(type, argument.type, term));
    }
    if (arguments.empty()) arguments.push_back(encoding_.context.int_val(0));
    return decode(call(encoding_.chooserOf(entry, choice.source, choice.parameter), arguments),
                  choice.resultType());
  };
}

}  // namespace cinch::verifier
