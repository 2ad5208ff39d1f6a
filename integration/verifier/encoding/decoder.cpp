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

/// A number that is no character gets one that keeps it apart from the others.
Value Decoder::string(const z3::expr& term, Type type) {
  const auto integer = [&](const z3::expr& own) {
    return mpz_class(valueOf(model_.eval(own, true)).value_or(0));
  };
  std::u32string text;
  if (encoding_.sorts.spellsStrings()) {
    constexpr char32_t kSurrogates = 0xD800;
    constexpr char32_t kPrivateUse = 0xF0000;
    for (const z3::expr& element : elementsOf(term)) {
      const mpz_class code = integer(element);
      const bool valid =
          code >= 0 && (code < kSurrogates || (code >= 0xE000 && code < kPrivateUse));
      text += valid ? static_cast<char32_t>(code.get_ui())
                    : characters_.emplace(code, kPrivateUse + characters_.size()).first->second;
    }
    return {type, text};
  }
  return {type, strings_.textOf(integer(term))};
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
