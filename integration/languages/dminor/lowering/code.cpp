#include "integration/languages/dminor/lowering/code.h"

#include <ranges>

namespace cinch::dminor {
namespace {

using lambda::Kind;
using CoreForm = lambda::Pattern::Form;

// The constructors of exceptions.
constexpr std::size_t kFailure = 0;
constexpr std::size_t kRescuable = 1;

lambda::Pattern bindingOf(const Core& variable) {
  return {.form = CoreForm::Bind, .parts = {{}}, .variable = variable.variable};
}

}  // namespace

Code::Code(lambda::Program& program)
    : integer(&program.types.emplace_back(lambda::TypeNode{Kind::Int, "Integer"})),
      truth(&program.types.emplace_back(lambda::TypeNode{Kind::Bool, "Logical"})),
      program_(program),
      group_(program.groups.emplace_back()),
      nowhere_(program.allPlaces.emplace_back()) {
  lambda::TypeNode& exception = newData("error");
  exception.constructors = {{"failure"}, {"wrong"}};
  program.integer = integer;
  program.exception = &exception;
}

lambda::TypeNode& Code::newData(std::string name) {
  return program_.types.emplace_back(lambda::TypeNode{Kind::Data, std::move(name)});
}

Type Code::listOf(Type element) {
  if (lists_.contains(element)) return lists_.at(element);
  lambda::TypeNode& list = newData("collection");
  list.constructors = {{"[]"}, {"::", {element, &list}}};
  return lists_[element] = &list;
}

Core Code::constant(lambda::Datum value) {
  const lambda::Datum& kept = program_.constants.emplace_back(std::move(value));
  return {.operation = Operation::Constant, .type = kept.type, .constant = &kept};
}

Core Code::expressionOf(const lambda::Datum& value) {
  if (value.type->isPlain()) return constant(value);
  Cores fields;
  for (const lambda::Datum& part : value.parts) fields.push_back(expressionOf(part));
  return construct(value.type, value.number.get_ui(), std::move(fields));
}

Core Code::simplest(Type type) {
  return expressionOf(lambda::simplestDatum(type).value());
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
  const std::vector<lambda::Constructor>& constructors = subject.type->constructors;
  Core made = operate(Operation::Match, nullptr, std::move(subject));
  for (std::size_t i = 0; i < constructors.size(); ++i) {
    lambda::Pattern pattern{CoreForm::Construct, {}, i};
    Cores fields;
    for (const Type field : constructors[i].fields)
      pattern.parts.push_back(bindingOf(fields.emplace_back(fresh(field))));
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

Core Code::error(Type type, const lambda::Place* place) {
  Core made = operate(Operation::Raise, type,
                      construct(program_.exception, place == nullptr ? kRescuable : kFailure));
  made.place = place == nullptr ? &nowhere_ : place;
  return made;
}

Core Code::rescued(Core attempt, Core otherwise) {
  const Core result = fresh(attempt.type);
  Core made = operate(Operation::Match, result.type, std::move(attempt));
  made.cases.push_back({bindingOf(result), std::nullopt, result});
  made.handlers.push_back(
      {{CoreForm::Construct, {}, kRescuable}, std::nullopt, std::move(otherwise)});
  return made;
}

lambda::Function& Code::declare(const std::string& label, std::vector<lambda::Parameter> parameters,
                                Type result, Body body) {
  lambda::Function& function =
      program_.functions.emplace_back(lambda::Function{.label = label,
                                                       .type = result,
                                                       .parameters = std::move(parameters),
                                                       .group = &group_,
                                                       .variable = ++variables_});
  for (lambda::Parameter& parameter : function.parameters | std::views::reverse) {
    parameter.variable = ++variables_;
    function.type = &program_.types.emplace_back(
        lambda::TypeNode{Kind::Function, "function", {parameter.type, function.type}});
  }
  group_.members.push_back(&function);
  unmade_.emplace_back(&function, std::move(body));
  return function;
}

Core Code::call(const Key& key, Cores arguments, Type result, Body body,
                const std::vector<std::string>& names) {
  if (arguments.empty()) arguments.push_back(logical(true));
  lambda::Function*& function = functions_[key];
  if (function == nullptr) {
    std::vector<lambda::Parameter> parameters;
    for (const Core& argument : arguments)
      parameters.push_back(
          {parameters.size() < names.size() ? names[parameters.size()] : "_", argument.type});
    function = &declare(std::get<0>(key), std::move(parameters), result, std::move(body));
  }
  arguments.insert(arguments.begin(),
                   {Operation::Variable, function->type, {}, {function->variable.value()}});
  return {Operation::Apply, result, std::move(arguments)};
}

void Code::finish(const std::vector<lambda::Parameter>& inputs, const Body& main) {
  lambda::TypeNode& unit = newData("nothing");
  unit.constructors.emplace_back();
  program_.inputs = inputs.empty() ? std::vector<lambda::Parameter>{{"_", &unit}} : inputs;
  const lambda::Function& entry = declare("main", program_.inputs, truth, main);
  for (; !unmade_.empty(); unmade_.pop_front()) {
    const auto& [function, body] = unmade_.front();
    Cores parameters;
    for (const lambda::Parameter& parameter : function->parameters)
      parameters.push_back({Operation::Variable, parameter.type, {}, {parameter.variable}});
    function->body = body(parameters);
  }
  lambda::Group& alone = program_.groups.emplace_back();
  program_.start = &program_.functions.emplace_back(lambda::Function{
      .body = {.operation = Operation::Closure, .type = entry.type, .function = &entry},
      .group = &alone});
  alone.members.push_back(program_.start);
  link(program_);
}

}  // namespace cinch::dminor
