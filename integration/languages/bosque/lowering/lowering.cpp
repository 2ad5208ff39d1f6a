// The part of `Lowering` for entry points, functions and expressions.
#include "integration/languages/bosque/lowering/lowering.h"

#include <boost/locale/encoding_utf.hpp>

#include <algorithm>
#include <ranges>

#include "integration/languages/bosque/typing/widening.h"

namespace cinch::bosque {

namespace {

using verifier::listOf;

/// Of one that means the same in both.
verifier::Operation coreOperationOf(Operation operation) {
  using enum Operation;
  using Op = verifier::Operation;
  static const std::map<Operation, Op> kSame{{If, Op::If},
                                             {Fail, Op::Fail},
                                             {Not, Op::Not},
                                             {Add, Op::Add},
                                             {Subtract, Op::Subtract},
                                             {Multiply, Op::Multiply},
                                             {Divide, Op::Divide},
                                             {Remainder, Op::Remainder},
                                             {Cast, Op::Convert},
                                             {Less, Op::Less},
                                             {AtMost, Op::AtMost},
                                             {Equal, Op::Equal},
                                             {Construct, Op::Construct},
                                             {Apply, Op::Apply},
                                             {Fill, Op::Fill},
                                             {Range, Op::Range},
                                             {Havoc, Op::Choose},
                                             {Concat, Op::Concat},
                                             {Size, Op::Length},
                                             {Slice, Op::Slice},
                                             {Get, Op::Get},
                                             {Sum, Op::Sum},
                                             {SomeOf, Op::SomeOf},
                                             {AllOf, Op::AllOf},
                                             {IndexOf, Op::IndexOf},
                                             {CountIf, Op::CountIf},
                                             {Map, Op::Map},
                                             {Filter, Op::Filter},
                                             {Reduce, Op::Reduce}};
  return kSame.at(operation);
}

}  // namespace

Lowering::Lowering(const Program& program, std::nullptr_t /*noEntries*/)
    : typed(program),
      representation(program, core,
                     [this](Type entity) {
                       const Function* invariant = typed.invariantOf(entity);
                       return invariant == nullptr ? nullptr : &functionOf(*invariant);
                     }),
      group_(core.groups.emplace_back()) {
  core.leftToRight = true;
  core.integer = typeOf(basic(program.types, Basic::BigInt));
  core.exception = &core.types.emplace_back(verifier::TypeNode{verifier::Kind::Data, "exception"});
  core.places = program.places;
  core.entries.clear();
}

Lowering::Lowering(const Program& program) : Lowering(program, nullptr) {
  Cores entries;
  for (const Function* function : program.entryPoints) {
    verifier::Entry entry{function->name, {}, placesIn(program, {function}, true)};
    Cores arguments;
    for (const auto& [name, type] : function->parameters) {
      if (type->is(Kind::Function)) {
        arguments.push_back(givenFunction(type, arguments.size()));
        continue;
      }
      entry.inputs.push_back({name, typeOf(type)});
      arguments.push_back(argumentsOf(entry).back());
    }
    core.entries.push_back(std::move(entry));
    entries.push_back(entered(*function, std::move(arguments)));
  }
  finish(std::move(entries));
}

Lowering::Lowering(const Program& program, const Invocation& invocation)
    : Lowering(program, nullptr) {
  Cores arguments;
  for (const Function* argument : invocation.arguments)
    arguments.push_back(fresh(argument->result));
  const Core nothing = constant({basic(program.types, Basic::String), std::u32string()});
  Core whole = let(++variables_, {Op::Print, none().type, {nothing}},
                   entered(*invocation.callee, arguments));
  for (std::size_t i = arguments.size(); i-- > 0;)
    whole = let(arguments[i].variable.index, call(functionOf(*invocation.arguments[i]), {}),
                std::move(whole));
  Cores entries = listOf(std::move(whole));
  for (const auto& [token, value] : invocation.havocs) {
    for (const Function* part : {token, value}) entries.push_back(call(functionOf(*part), {}));
  }
  core.entries.resize(entries.size());
  finish(std::move(entries));
}

void Lowering::finish(Cores entries) {
  core.start = &declare("start", {}, entries[0].type);
  core.start->body = {Op::Entry, core.start->type, std::move(entries)};
  for (; !unmade_.empty(); unmade_.pop_front())
    functions_.at(unmade_.front())->body = lower(unmade_.front()->body);
  link(core);
}

Lowering::Core Lowering::entered(const Function& function, Cores arguments) {
  if (function.precondition == nullptr) return call(functionOf(function), std::move(arguments));
  Core assumption{Op::Assume, none().type, {call(functionOf(*function.precondition), arguments)}};
  assumption.name = "the arguments do not meet what " + function.name + " requires";
  return let(++variables_, std::move(assumption), call(functionOf(function), std::move(arguments)));
}

const verifier::Function* Lowering::find(const Function* function) const {
  return functions_.contains(function) ? functions_.at(function) : nullptr;
}

std::size_t Lowering::numberOf(const Source& source) {
  if (std::ranges::count(sources, source) == 0) sources.push_back(source);
  return std::ranges::find(sources, source) - sources.begin();
}

verifier::Function& Lowering::declare(const std::string& label,
                                      std::vector<verifier::Parameter> parameters,
                                      verifier::Type result) {
  for (const verifier::Parameter& parameter : parameters | std::views::reverse)
    result = representation.arrow(parameter.type, result);
  return *group_.members.emplace_back(
      &core.functions.emplace_back(verifier::Function{.label = label,
                                                      .type = result,
                                                      .parameters = std::move(parameters),
                                                      .group = &group_,
                                                      .variable = ++variables_,
                                                      .global = true,
                                                      .isPart = true}));
}

verifier::Function& Lowering::functionOf(const Function& function, bool padded) {
  std::vector<verifier::Parameter> parameters;
  for (const auto& [name, type] :
       find(&function) == nullptr ? function.parameters : std::vector<Parameter>())
    parameters.push_back({name, typeOf(type), parameters.size()});
  // An invariant is asked for by the types of its own fields too.
  if (find(&function) != nullptr) return *functions_.at(&function);
  if (padded) parameters.push_back({"_", none().type, ++variables_});
  const verifier::Type result = typeOf(function.result);
  verifier::Function& made =
      *(functions_[&function] = &declare(function.name, std::move(parameters), result));
  made.isPart = function.isPart;
  if (function.precondition != nullptr) made.precondition = &functionOf(*function.precondition);
  for (const auto& [test, place] : function.postconditions)
    made.postconditions.push_back({&functionOf(*test), place});
  unmade_.push_back(&function);
  return made;
}

Lowering::Core Lowering::givenFunction(Type type, std::size_t parameter) {
  const std::size_t source = numberOf({type, parameter});
  if (given_.contains(source)) return call(*given_.at(source), {});
  Core choice{.operation = Op::Choose, .type = typeOf(type->result()), .constructor = source};
  std::vector<verifier::Parameter> parameters;
  for (const Type own : std::span(type->parts).first(type->parts.size() - 1))
    parameters.push_back(
        {"x", typeOf(own), choice.operands.emplace_back(fresh(own)).variable.index});
  if (parameters.empty()) parameters.push_back({"_", none().type, ++variables_});
  verifier::Function& function = declare("given", std::move(parameters), choice.type);
  function.body = std::move(choice);
  return call(*(given_[source] = &function), {});
}

/// With too few arguments, it is a closure.
Lowering::Core Lowering::call(const verifier::Function& function, Cores arguments) {
  Core head = variableOf(function.variable.value_or(0), function.type);
  if (arguments.empty() && !function.parameters.empty()) return head;
  const verifier::Type type = resultAfter(function.type, arguments.size());
  arguments.insert(arguments.begin(), std::move(head));
  return {Op::Apply, type, std::move(arguments)};
}

Lowering::Core Lowering::constant(const Value& value) {
  const verifier::Type type = typeOf(value.type);
  if (type->is(verifier::Kind::Data)) return {Op::Construct, type};
  verifier::Datum& datum = core.constants.emplace_back(verifier::Datum{type});
  if (value.type->is(Kind::Bool)) datum.number = value.truth() ? 1 : 0;
  if (value.type->is(Kind::String))
    datum.text = boost::locale::conv::utf_to_utf<char>(value.text());
  if (value.type->isNumber()) datum.number = value.number().get_num();
  if (value.type->isFractional()) datum.denominator = value.fraction().get_den();
  return {.operation = Op::Constant, .type = type, .constant = &datum};
}

Lowering::Core Lowering::truth(bool value) {
  return constant({basic(typed.types, Basic::Bool), value});
}

Lowering::Core Lowering::none() {
  return constant({basic(typed.types, Basic::None), {}});
}

Lowering::Core Lowering::lower(const Expression& expression) {
  const Type type = expression.type;
  Cores operands;
  for (const Expression& operand : expression.operands) operands.push_back(lower(operand));
  switch (expression.operation) {
    case Operation::Constant: return constant(expression.constant);
    case Operation::Variable: return variableOf(expression.slot, typeOf(type));
    case Operation::Let:
      return let(expression.slot, std::move(operands[0]), std::move(operands[1]));
    case Operation::Convert: return converted(std::move(operands[0]), expression[0].type, type);
    case Operation::IsType:
      return isType(std::move(operands[0]), expression[0].type, expression.tested);
    case Operation::Field:
      return field(std::move(operands[0]), expression[0].type, expression.label, type);
    case Operation::Closure:
      return call(functionOf(*expression.function, type->parts.size() == 1), std::move(operands));
    case Operation::Call: {
      Core application = call(functionOf(*expression.function), std::move(operands));
      if (expression.function->precondition != nullptr) application.place = expression.place;
      return application;
    }
    default: break;
  }
  Core made{coreOperationOf(expression.operation), typeOf(type), std::move(operands)};
  if (made.is(Op::Apply) && made.operands.size() == 1) made.operands.push_back(none());
  if (made.is(Op::Choose)) made.constructor = numberOf({type});
  if (made.is(Op::Construct)) made.constructor = representation.constructorOf(type);
  if (made.is(Op::Construct) && type->is(Kind::List)) made.operation = Op::NewArray;
  if (expression.operation >= Operation::Add && expression.operation <= Operation::Cast &&
      expression.place != nullptr)
    made = {Op::Fit, typeOf(type), listOf(std::move(made))};
  made.place = expression.place;
  return made;
}

}  // namespace cinch::bosque
