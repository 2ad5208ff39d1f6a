#include "integration/languages/dminor/lowering/code.h"

#include <ranges>

namespace cinch::dminor {
namespace {

using verifier::Kind;
using CoreForm = verifier::Pattern::Form;

// The constructors of exceptions.
constexpr std::size_t kFailure = 0;
constexpr std::size_t kRescuable = 1;

}  // namespace

Code::Code(verifier::Program& program)
    : integer(&program.types.emplace_back(verifier::TypeNode{Kind::Int, "Integer"})),
      truth(&program.types.emplace_back(verifier::TypeNode{Kind::Bool, "Logical"})),
      program_(program),
      group_(program.groups.emplace_back()),
      nowhere_(program.allPlaces.emplace_back()) {
  verifier::TypeNode& exception = newData("error");
  exception.constructors = {{"failure"}, {"wrong"}};
  program.integer = integer;
  program.exception = &exception;
}

verifier::TypeNode& Code::newData(std::string name) {
  return program_.types.emplace_back(verifier::TypeNode{Kind::Data, std::move(name)});
}

Type Code::listOf(Type element) {
  if (lists_.contains(element)) return lists_.at(element);
  verifier::TypeNode& list = newData("collection");
  list.constructors = {{"[]"}, {"::", {element, &list}}};
  return lists_[element] = &list;
}

Core Code::constant(verifier::Datum value) {
  const verifier::Datum& kept = program_.constants.emplace_back(std::move(value));
  return {.operation = Operation::Constant, .type = kept.type, .constant = &kept};
}

Core Code::expressionOf(const verifier::Datum& value) {
  if (value.type->isPlain()) return constant(value);
  Cores fields;
  for (const verifier::Datum& part : value.parts) fields.push_back(expressionOf(part));
  return construct(value.type, value.number.get_ui(), std::move(fields));
}

Core Code::simplest(Type type) {
  return expressionOf(verifier::simplestDatum(type).value());
}

Core Code::construct(Type type, std::size_t constructor, Cores fields) {
  return {.operation = Operation::Construct,
          .type = type,
          .operands = std::move(fields),
          .constructor = constructor};
}

Core Code::choice(Core condition, Core positive, Core negative) {
  const Type type = positive.type;
  return operate(Operation::If, type, std::move(condition), std::move(positive),
                 std::move(negative));
}

Core Code::with(Core value, const std::function<Core(const Core&)>& body, const std::string& name) {
  if (value.is(Operation::Variable)) return body(value);
  const Core variable = fresh(value.type);
  Core rest = body(variable);
  const Type type = rest.type;
  Core made = operate(Operation::Let, type, std::move(value), std::move(rest));
  made.variable = variable.variable;
  made.name = name;
  return made;
}

Core Code::some(Type type, const std::function<Core(const Core&)>& condition,
                const std::function<Core(const Core&)>& body) {
  return with(unknown(type), [&](const Core& value) {
    Core rest = body(value);
    const Type result = rest.type;
    return choice(condition(value), std::move(rest), halt(result));
  });
}

Core Code::match(Core subject, const std::function<Core(std::size_t, const Cores&)>& branch) {
  const std::vector<verifier::Constructor>& constructors = subject.type->constructors;
  Core made = operate(Operation::Match, nullptr, std::move(subject));
  for (std::size_t i = 0; i < constructors.size(); ++i) {
    verifier::Pattern pattern{CoreForm::Construct, {}, i};
    Cores fields;
    for (const Type field : constructors[i].fields)
      pattern.parts.push_back(
          verifier::bindingOf(fields.emplace_back(fresh(field)).variable.index));
    made.cases.push_back({std::move(pattern), std::nullopt, branch(i, fields)});
  }
  made.type = made.cases[0].body.type;
  return made;
}

Core Code::matchList(Core list, Core empty,
                     const std::function<Core(const Core& head, const Core& tail)>& longer) {
  return match(std::move(list), [&](std::size_t constructor, const Cores& fields) {
    return constructor == 0 ? std::move(empty) : longer(fields[0], fields[1]);
  });
}

Core Code::error(Type type, const verifier::Place* place) {
  Core made = operate(Operation::Raise, type,
                      construct(program_.exception, place == nullptr ? kRescuable : kFailure));
  made.place = place == nullptr ? &nowhere_ : place;
  return made;
}

Core Code::rescued(Core attempt, Core otherwise) {
  const Core result = fresh(attempt.type);
  Core made = operate(Operation::Match, result.type, std::move(attempt));
  made.cases.push_back({verifier::bindingOf(result.variable.index), std::nullopt, result});
  made.handlers.push_back(
      {{CoreForm::Construct, {}, kRescuable}, std::nullopt, std::move(otherwise)});
  return made;
}

verifier::Function& Code::declare(const std::string& label,
                                  std::vector<verifier::Parameter> parameters, Type result,
                                  Body body) {
  verifier::Function& function =
      program_.functions.emplace_back(verifier::Function{.label = label,
                                                         .type = result,
                                                         .parameters = std::move(parameters),
                                                         .group = &group_,
                                                         .variable = ++variables_});
  for (verifier::Parameter& parameter : function.parameters | std::views::reverse) {
    parameter.variable = ++variables_;
    function.type = &program_.types.emplace_back(
        verifier::TypeNode{Kind::Function, "function", {parameter.type, function.type}});
  }
  group_.members.push_back(&function);
  unmade_.emplace_back(&function, std::move(body));
  return function;
}

Core Code::call(const Key& key, Cores arguments, Type result, Body body,
                const std::vector<std::string>& names) {
  if (arguments.empty()) arguments.push_back(logical(true));
  verifier::Function*& function = functions_[key];
  if (function == nullptr) {
    std::vector<verifier::Parameter> parameters;
    for (const Core& argument : arguments)
      parameters.push_back(
          {parameters.size() < names.size() ? names[parameters.size()] : "_", argument.type});
    function = &declare(std::get<0>(key), std::move(parameters), result, std::move(body));
  }
  arguments.insert(arguments.begin(), variableOf(function->variable.value(), function->type));
  return {Operation::Apply, result, std::move(arguments)};
}

void Code::finish(const std::vector<verifier::Parameter>& inputs, const Body& main) {
  program_.entries = {{"main", inputs}};
  const verifier::Function& entry =
      declare("main", inputs.empty() ? std::vector<verifier::Parameter>{{"_", truth}} : inputs,
              truth, main);
  Cores operands = inputs.empty() ? Cores{logical(true)} : argumentsOf(program_.entries[0]);
  operands.insert(operands.begin(), closureOf(entry));
  for (; !unmade_.empty(); unmade_.pop_front()) {
    const auto& [function, body] = unmade_.front();
    Cores parameters;
    for (const verifier::Parameter& parameter : function->parameters)
      parameters.push_back(variableOf(parameter.variable, parameter.type));
    function->body = body(parameters);
  }
  verifier::Group& alone = program_.groups.emplace_back();
  program_.start = &program_.functions.emplace_back(verifier::Function{
      .body = operate(Operation::Entry, truth, Core{Operation::Apply, truth, std::move(operands)}),
      .group = &alone});
  alone.members.push_back(program_.start);
  link(program_);
}

}  // namespace cinch::dminor
