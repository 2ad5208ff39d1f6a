// Functions, constants, contracts and invariants.
#include <algorithm>
#include <utility>

#include "integration/languages/bosque/typing/elaborator.h"

namespace cinch::bosque {

Elaborator::Elaborator(const ProgramSyntax& syntax, Program& program)
    : syntax_(syntax), program_(program), types_(program.types), names_(syntax, program.types) {
  for (const FunctionSyntax& function : syntax.functions) declare(function);
}

void Elaborator::declare(const FunctionSyntax& syntax) {
  Function& function =
      program_.functions.emplace_back(Function{.name = syntax.name, .offset = syntax.offset});
  if (!declared_.emplace(syntax.name, Declared{&syntax, &function}).second) {
    refuse(syntax.offset, "'{}' is already defined", syntax.name);
  }
  for (const Syntax& parameter : syntax.parameters) {
    if (std::ranges::count(function.parameters, parameter.text, &Parameter::name) > 0) {
      refuse(parameter.offset, "there is already a parameter '{}'", parameter.text);
    }
    function.parameters.push_back({parameter.text, names_.resolveParameter(parameter[0])});
  }
  if (syntax.result.present()) function.result = names_.resolve(syntax.result);
}

std::vector<const Function*> Elaborator::defineAll() {
  std::size_t entities = 0;
  const auto defineInvariants = [&] {
    for (; entities < names_.entities().size(); ++entities) {
      const TypeNames::Entity& entity = names_.entities()[entities];
      if (entity.isConstrained()) defineInvariant(entity);
    }
  };
  defineInvariants();
  std::vector<const Function*> functions;
  for (const FunctionSyntax& syntax : syntax_.functions) {
    Declared& declared = declared_.at(syntax.name);
    if (!declared.begun) define(declared);
    functions.push_back(declared.function);
  }
  defineInvariants();
  for (const Collection& collection : names_.collections()) defineInvariant(collection);
  return functions;
}

Expression Elaborator::introduce(const std::string& name, Type type) {
  Expression variable{.operation = Operation::Variable, .type = type, .slot = frame_.slots++};
  frame_.scope.bind({name, variable});
  return variable;
}

Function& Elaborator::functionOf(std::string name, std::vector<Parameter> parameters,
                                 Expression body) {
  const Type result = body.type;
  return program_.functions.emplace_back(Function{std::move(name), std::move(parameters), result,
                                                  std::move(body), frame_.slots, true});
}

/// Each clause narrows types for what comes after it.
Expression Elaborator::conjunction(const std::vector<Clause>& clauses) {
  Expression all = truth(true);
  for (const Clause& clause : clauses) {
    Expression condition = check(clause.condition, primitive(Basic::Bool));
    frame_.scope.narrow(outcomesOf(condition, types_).whenTrue);
    all = both(std::move(all), std::move(condition));
  }
  return all;
}

void Elaborator::define(Declared& declared) {
  const FunctionSyntax& syntax = *declared.syntax;
  Function& function = *declared.function;
  declared.begun = true;
  Frame outer = std::exchange(frame_, {.owner = syntax.name, .contractOf = &function});
  for (const auto& [name, type] : function.parameters) introduce(name, type);
  if (!syntax.preconditions.empty()) {
    Function& precondition = functionOf(syntax.name + ".requires", function.parameters,
                                        conjunction(syntax.preconditions));
    precondition.offset = syntax.preconditions.front().offset;
    function.precondition = &precondition;
  }
  {
    const Scope::Block block(frame_.scope);
    std::vector<Parameter> parameters = function.parameters;
    frame_.slots = parameters.size();
    parameters.push_back({"$return", function.result});
    introduce("$return", function.result);
    for (const Clause& clause : syntax.postconditions) {
      function.postconditions.push_back(
          {&functionOf(syntax.name + ".ensures", parameters, conjunction({clause})),
           placeAt(clause.offset, Place::Kind::Ensures, "the result breaks this ensures")});
    }
  }
  frame_.slots = function.parameters.size();
  frame_.contractOf = nullptr;
  function.body =
      function.result == nullptr ? data(syntax.body) : check(syntax.body, function.result);
  function.result = function.body.type;
  function.slots = frame_.slots;
  frame_ = std::move(outer);
}

void Elaborator::defineInvariant(const TypeNames::Entity& entity) {
  frame_ = {.owner = entity.type->name, .library = names_.isFromLibrary(entity.type)};
  std::vector<Parameter> fields;
  for (std::size_t i = 0; i < entity.type->parts.size(); ++i) {
    const auto& [name, type] =
        fields.emplace_back(Parameter{entity.type->labels[i], entity.type->parts[i]});
    const Expression variable = introduce(name, type);
    frame_.scope.bind({"$" + name, variable});
    frame_.scope.bind({"this." + name, variable});
  }
  std::vector<Clause> clauses;
  for (const TypeSyntax* type : entity.lineage) {
    clauses.insert(clauses.end(), type->invariants.begin(), type->invariants.end());
  }
  program_.invariants[entity.type] =
      &functionOf(entity.type->name + ".invariant", std::move(fields), conjunction(clauses));
}

void Elaborator::defineInvariant(const Collection& collection) {
  frame_ = {.library = true};
  const Expression list = introduce("list", collection.list());
  program_.invariants[collection.type] = &functionOf(
      collection.type->name + ".invariant", {{"list", list.type}},
      collection.value == nullptr ? supplied("isSet", {collection.key}, {list})
                                  : supplied("isMap", {collection.key, collection.value}, {list}));
}

const Function& Elaborator::closed(const Syntax& syntax, Type type) {
  frame_ = {.owner = "the call"};
  // Its offsets are into another text than those of the program.
  places_.clear();
  return functionOf("argument", {}, type == nullptr ? data(syntax) : check(syntax, type));
}

const Place* Elaborator::placeAt(std::size_t offset, Place::Kind kind, std::string failure) {
  if (frame_.library) return nullptr;
  Place*& place = places_[{offset, kind}];
  if (place == nullptr) place = &program_.allPlaces.emplace_back();
  *place = {kind, offset, frame_.owner, std::move(failure)};
  return place;
}

Expression Elaborator::failure(std::size_t offset, Place::Kind kind, std::string text) {
  return {.operation = Operation::Fail,
          .type = types_.unionOf({}),
          .place = placeAt(offset, kind, std::move(text))};
}

}  // namespace cinch::bosque
