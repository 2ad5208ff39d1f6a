// Calls, and functions as arguments.
#include <algorithm>
#include <utility>

#include "integration/languages/bosque/typing/elaborator.h"

namespace cinch::bosque {

void Elaborator::requireCount(const Syntax& call, Arguments arguments, std::size_t count) {
  for (const Syntax& argument : arguments) {
    if (!argument.label.empty()) {
      refuse(argument.offset, "arguments are given in order, with no names");
    }
  }
  if (arguments.size() == count) return;
  refuse(call.offset, "{} takes {} argument{}, but this gives {}", call.text, count,
         count == 1 ? "" : "s", arguments.size());
}

const Function& Elaborator::calleeOf(const Syntax& call) {
  const auto found = declared_.find(call.text);
  if (found == declared_.end() || found->second.syntax->constant) {
    refuse(call.offset, "there is no function named '{}'", call.text);
  }
  requireCount(call, call.parts, found->second.function->parameters.size());
  return *found->second.function;
}

Expression Elaborator::invoke(const Function& function, Expressions arguments, std::size_t offset) {
  if (&function == frame_.contractOf) {
    refuse(offset,
           "a contract is run at each call, so one that calls its own function would never end");
  }
  Expression result{Operation::Call, function.result, std::move(arguments), nullptr, &function};
  if (!function.isLibrary && !declared_.at(function.name).syntax->preconditions.empty()) {
    result.place = placeAt(offset, Place::Kind::Requires,
                           fmt::format("this call breaks what {} requires", function.name));
  }
  return result;
}

/// What a call means if the program declares no function of that name.
std::optional<Expression> Elaborator::builtIn(const Syntax& call, Hint hint) {
  if (const Type type = frame_.library ? nullptr : names_.find(call.text, call.offset))
    return construct(call, type, call.parts);
  if (call.text == "return") name({Form::Name, call.offset, call.text});
  if (call.parts.empty() || isFunction(call[0])) return std::nullopt;
  if (call.text == "cons") {
    requireCount(call, call.parts, 2);
    const bool guided = hint.type != nullptr && hint.type->is(Kind::List);
    Expression head = guided && hint.firm ? check(call[0], hint.type->element()) : data(call[0]);
    const Type own = guided && widens(head.type, hint.type->element())
                         ? hint.type
                         : types_.list(withoutLiterals(head.type));
    Expression tail = operand(call[1], {own});
    const bool fits = tail.type->is(Kind::List) && widens(head.type, tail.type->element());
    const Type type = fits ? tail.type : own;
    return combine(apply(Operation::Construct, type, convert(std::move(head), type->element())),
                   std::move(tail), call.offset);
  }
  // `get(l, 0)` is `l.get(0)`.
  const bool numeric = call.text == "min" || call.text == "max" || call.text == "abs";
  Expression first = operand(call[0], numeric ? hint.soft() : Hint());
  if (!numeric && !first.type->is(Kind::List) && names_.asCollection(first.type) == nullptr)
    return std::nullopt;
  return method(call, std::move(first), {}, std::span(call.parts).subspan(1), hint);
}

Expression Elaborator::call(const Syntax& syntax, Hint hint) {
  const Syntax callee{Form::Name, syntax.offset, syntax.text};
  Expressions arguments;
  if (frame_.scope.find(syntax.text) != nullptr && isFunction(callee)) {
    std::vector<Type> types = parametersOf(callee);
    const Syntax* lambda = frame_.scope.find(syntax.text)->lambda;
    requireCount(syntax, syntax.parts, lambda == nullptr ? types.size() : lambda->parts.size() - 2);
    types.resize(syntax.parts.size());
    for (std::size_t i = 0; i < types.size(); ++i) {
      arguments.push_back(lambda == nullptr ? check(syntax[i], types[i]) : data(syntax[i]));
      types[i] = arguments.back().type;
    }
    arguments.insert(arguments.begin(), closure(callee, types, hint.soft()));
    const Type result = arguments.front().type->result();
    return {Operation::Apply, result, std::move(arguments)};
  }
  const Function* instance = frame_.library ? instanceOf(syntax.text, names_.parameters) : nullptr;
  if (instance == nullptr && (frame_.library || !declared_.contains(syntax.text))) {
    if (std::optional<Expression> result = builtIn(syntax, hint)) return std::move(*result);
  }
  const Function& function = instance == nullptr ? calleeOf(syntax) : *instance;
  for (std::size_t i = 0; i < syntax.parts.size(); ++i) {
    arguments.push_back(check(syntax[i], function.parameters[i].type));
  }
  return invoke(function, std::move(arguments), syntax.offset);
}

bool Elaborator::isFunction(const Syntax& syntax) const {
  if (!syntax.is(Form::Name)) return syntax.is(Form::Lambda);
  if (const Scope::Binding* binding = frame_.scope.find(syntax.text)) {
    return binding->lambda != nullptr || binding->meaning.type->is(Kind::Function);
  }
  const auto found = declared_.find(syntax.text);
  return !frame_.library && found != declared_.end() && !found->second.syntax->constant;
}

std::size_t Elaborator::arityOf(const Syntax& syntax) {
  if (syntax.is(Form::Lambda)) return syntax.parts.size() - 2;
  if (!isFunction(syntax)) return 0;
  const Scope::Binding* binding = frame_.scope.find(syntax.text);
  return binding != nullptr && binding->lambda != nullptr ? arityOf(*binding->lambda)
                                                          : parametersOf(syntax).size();
}

/// The types of the parameters, up to the first that has none.
std::vector<Type> Elaborator::parametersOf(const Syntax& function) {
  std::vector<Type> types;
  if (function.is(Form::Lambda)) {
    for (const Syntax& parameter : std::span(function.parts).first(function.parts.size() - 2)) {
      if (!parameter[0].present()) break;
      types.push_back(names_.resolve(parameter[0]));
    }
  } else if (const Scope::Binding* binding = frame_.scope.find(function.text)) {
    if (binding->lambda != nullptr) return parametersOf(*binding->lambda);
    types.assign(binding->meaning.type->parts.begin(), binding->meaning.type->parts.end() - 1);
  } else {
    for (const Parameter& parameter : declared_.at(function.text).function->parameters) {
      types.push_back(parameter.type);
    }
  }
  return types;
}

/// The function that `syntax` stands for, on arguments of exactly these types.
Expression Elaborator::closure(const Syntax& syntax, const std::vector<Type>& parameters,
                               Hint result) {
  if (!isFunction(syntax)) refuse(syntax.offset, "expected a function, such as fn(x) => x");
  if (syntax.is(Form::Lambda)) {
    return lambda(parameters, [&](Expressions arguments) {
      return lambdaBody(syntax, std::move(arguments), result);
    });
  }
  const Scope::Binding* binding = frame_.scope.find(syntax.text);
  if (binding != nullptr && binding->lambda != nullptr) {
    // It sees the names that were in scope where it was written.
    const Syntax& written = *binding->lambda;
    const Scope::Rewind rewind(frame_.scope, syntax.text);
    return closure(written, parameters, result);
  }
  const std::vector<Type> own = parametersOf(syntax);
  Expression given = binding == nullptr ? Expression() : binding->meaning;
  if (given.type != nullptr && own == parameters &&
      (!result.firm || given.type->result() == result.type)) {
    return given;
  }
  if (own.size() != parameters.size()) {
    refuse(syntax.offset, "expected a function of {} arguments, but {} takes {}", parameters.size(),
           syntax.text, own.size());
  }
  return lambda(parameters, [&](Expressions arguments) {
    for (std::size_t i = 0; i < own.size(); ++i) {
      arguments[i] = coerce(std::move(arguments[i]), own[i], syntax.offset);
    }
    if (given.type != nullptr) arguments.insert(arguments.begin(), given);
    Expression value =
        given.type != nullptr
            ? Expression{Operation::Apply, given.type->result(), std::move(arguments)}
            : invoke(*declared_.at(syntax.text).function, std::move(arguments), syntax.offset);
    return result.firm ? coerce(std::move(value), result.type, syntax.offset) : std::move(value);
  });
}

Expression Elaborator::applied(const Syntax& function, Expressions arguments, Hint result) {
  if (function.is(Form::Lambda)) return lambdaBody(function, std::move(arguments), result);
  std::vector<Type> types;
  for (const Expression& argument : arguments) types.push_back(argument.type);
  arguments.insert(arguments.begin(), closure(function, types, result));
  const Type type = arguments.front().type->result();
  return {Operation::Apply, type, std::move(arguments)};
}

Expression Elaborator::lambdaBody(const Syntax& syntax, Expressions arguments, Hint result) {
  const std::size_t count = syntax.parts.size() - 2;
  if (count != arguments.size()) {
    refuse(syntax.offset, "expected a function of {} argument{}, but this takes {}",
           arguments.size(), arguments.size() == 1 ? "" : "s", count);
  }
  const Scope::Block block(frame_.scope);
  Temporaries temporaries(frame_.slots);
  for (std::size_t i = 0; i < count; ++i) {
    const Syntax& parameter = syntax[i];
    if (parameter[0].present()) {
      arguments[i] =
          coerce(std::move(arguments[i]), names_.resolve(parameter[0]), parameter.offset);
    }
    frame_.scope.bind({parameter.text, temporaries.add(std::move(arguments[i]))});
  }
  const Syntax& body = syntax.parts.back();
  Expression value = branch(
      body, syntax[count].present() ? Hint{names_.resolve(syntax[count]), true} : result, {});
  return temporaries.around(result.firm ? coerce(std::move(value), result.type, body.offset)
                                        : std::move(value));
}

/// Makes a function of what `body` gives. The variables that it uses from outside become its first
/// parameters, and the closure supplies them.
Expression Elaborator::lambda(const std::vector<Type>& parameters,
                              const std::function<Expression(Expressions)>& body) {
  const std::size_t base = frame_.slots;
  Expressions arguments;
  for (const Type type : parameters) {
    arguments.push_back({.operation = Operation::Variable, .type = type, .slot = frame_.slots++});
  }
  Expression value = body(std::move(arguments));
  Expression result{Operation::Closure, types_.function(parameters, value.type)};
  Expressions& captured = result.operands;
  const auto positionOf = [&](std::size_t slot) {
    return static_cast<std::size_t>(std::ranges::find(captured, slot, &Expression::slot) -
                                    captured.begin());
  };
  visit(value, [&](const Expression& part) {
    if (part.is(Operation::Variable) && part.slot < base &&
        positionOf(part.slot) == captured.size()) {
      captured.push_back(part);
    }
  });
  visit(value, [&](Expression& part) {
    if (!part.is(Operation::Variable) && !part.is(Operation::Let)) return;
    part.slot = part.slot < base ? positionOf(part.slot) : part.slot - base + captured.size();
  });
  std::vector<Parameter> all;
  for (const Expression& variable : captured) all.push_back({"y", variable.type});
  for (const Type type : parameters) all.push_back({"x", type});
  Function& function = functionOf(frame_.owner + ".fn", std::move(all), std::move(value));
  function.slots = std::exchange(frame_.slots, base) - base + captured.size();
  result.function = &function;
  return result;
}

}  // namespace cinch::bosque
