// The part of `Lowering` that takes a value to another type.
#include "integration/languages/ocaml/lowering/lowering.h"

namespace cinch::ocaml {
namespace {

/// Two large types may differ in very many pairs of their parts. The rest are left to the outside.
constexpr std::size_t kMostConversions = 24;

}  // namespace

Lowering::Core Lowering::converted(Core value, Type type) {
  if (value.type == type) return value;
  Conversions conversions;
  value = converted(std::move(value), type, conversions);
  return with(conversions, std::move(value));
}

Lowering::Core Lowering::with(const Conversions& conversions, Core code) {
  if (conversions.group == nullptr) return code;
  for (const verifier::Function* function : conversions.group->members)
    code = let(*function->variable, closureOf(*function), std::move(code));
  return code;
}

Lowering::Core Lowering::converted(Core value, Type type, Conversions& conversions) {
  const Type from = value.type;
  if (from == type) return value;
  if (value.is(Operation::Raise) || value.is(Operation::Halt) || value.is(Operation::Fail)) {
    value.type = type;
    return value;
  }
  const bool isSpecial = conversions.makers.contains(from);
  const bool isAffordable = conversions.functions.contains({from, type}) ||
                            (!isLarge() && conversions.functions.size() <
                                               kMostConversions * (1 + conversions.makers.size()));
  if (!isSpecial &&
      (!isAffordable || !types_.areAkin(from, type) || from->isMutable() || from->isPlain()))
    return cast(std::move(value), type);
  if (conversions.group == nullptr) conversions.group = &program_.groups.emplace_back();
  verifier::Function*& function = conversions.functions[{from, type}];
  if (function == nullptr) {
    function = &newFunction(types_.function(from, type), isSpecial ? "build" : "convert",
                            conversions.group);
    function->variable = newVariable();
    function->global = !conversions.makers.empty();
    function->parameters = {{"x", from, newVariable()}};
    const Core given = variableOf(variableCount_, from);
    if (isSpecial) {
      function->body = converted(conversions.makers.at(from)(given), type, conversions);
    } else if (type->is(Kind::Data)) {
      function->body = convertedByParts(given, type, {}, conversions);
    } else {
      function->parameters.push_back({"y", type->parts[0], newVariable()});
      Core argument =
          converted(variableOf(variableCount_, type->parts[0]), from->parts[0], conversions);
      function->body =
          converted({Operation::Apply, from->result(), listOf(given, std::move(argument))},
                    type->result(), conversions);
    }
  }
  return {Operation::Apply, type,
          listOf(variableOf(*function->variable, function->type), std::move(value))};
}

Lowering::Core Lowering::convertedByParts(const Core& value, Type type,
                                          const std::set<std::size_t>& constructors,
                                          Conversions& conversions) {
  Core match{Operation::Match, type, {value}};
  for (std::size_t index = 0; index < value.type->constructors.size(); ++index) {
    if (!constructors.empty() && !constructors.contains(index)) continue;
    const verifier::Constructor& own = value.type->constructors[index];
    size_ += 1 + 3 * own.fields.size();
    verifier::Pattern pattern{verifier::Pattern::Form::Construct, {}, index};
    const bool inPlace = index < type->constructors.size() &&
                         type->constructors[index].name == own.name &&
                         type->constructors[index].fields.size() == own.fields.size();
    const std::optional<std::size_t> position =
        inPlace ? index : constructorIn(type, own.name, std::nullopt, own.fields.size());
    Core made{.operation = Operation::Construct, .type = type, .constructor = position.value_or(0)};
    for (std::size_t i = 0; i < own.fields.size(); ++i) {
      pattern.parts.push_back(verifier::bindingOf(newVariable()));
      if (!position) continue;
      made.operands.push_back(converted(variableOf(variableCount_, own.fields[i]),
                                        type->constructors[*position].fields[i], conversions));
    }
    match.cases.push_back(
        {std::move(pattern), std::nullopt, position ? std::move(made) : cast(value, type)});
  }
  if (match.cases.size() < value.type->constructors.size())
    match.cases.push_back({{}, std::nullopt, {Operation::Halt, type}});
  return match;
}

Lowering::Core Lowering::cast(Core value, Type type) {
  if (value.type == type) return value;
  if (type->is(Kind::Int) && (value.type->is(Kind::Int) || value.type->is(Kind::Char)))
    return {Operation::Recast, type, listOf(std::move(value))};
  return opaque(listOf(std::move(value)), type);
}

Lowering::Core Lowering::opaque(std::vector<Core> parts, Type type) {
  Core made = type == unit().type ? unit() : unspecified(type);
  for (Core& part : parts) made = exposing(std::move(part), std::move(made));
  return made;
}

Lowering::Core Lowering::unspecified(Type type, const std::string& name) {
  if (types_.traitsOf(type).isAlive()) program_.separateInputs = false;
  return {.operation = Operation::Unspecified, .type = type, .name = name};
}

Lowering::Core Lowering::exposing(Core value, Core rest) {
  if (types_.traitsOf(value.type).isAlive())
    value = {Operation::Expose, unit().type, listOf(std::move(value))};
  return let(newVariable(), std::move(value), std::move(rest));
}

}  // namespace cinch::ocaml
