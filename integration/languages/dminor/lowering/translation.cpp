#include "integration/languages/dminor/lowering/translation.h"

namespace cinch::dminor {

Translation::Translation(const Analysis& analysis, const Commuting& commuting, std::size_t function,
                         bool withBodies)
    : module_(analysis.module),
      places_(analysis.places),
      shapes_(analysis.shapes),
      commuting_(commuting),
      code_(program),
      data_(code_),
      function_(&module_.functions[function]),
      withBodies_(withBodies) {
  visit(function_->body, [&](const Node& node) {
    if (node.is(Form::Call)) ownCalls_.insert(&node);
  });
  // What a type calls must have its own value, for an error there is an answer of the test.
  visit(function_->body, [&](const Node& node) {
    if (node.isType()) visit(node, [&](const Node& part) { ownCalls_.erase(&part); });
  });
  std::vector<verifier::Parameter> inputs;
  for (const auto& [variable, type] : function_->parameters)
    inputs.push_back({module_.variables[variable], data_.typeOf(shapes_.ofVariable(variable))});
  Context context{Mode::Checked};
  const std::function<Core(const Cores&, std::size_t)> from = [&](const Cores& arguments,
                                                                  std::size_t next) {
    if (next == inputs.size()) {
      return code_.with(evaluate(function_->body, context), [&](const Core& result) {
        return checked(function_->result, Place::Kind::Result, function_->result,
                       shapes_.of(function_->body), result, context, code_.logical(true));
      });
    }
    const auto& [variable, type] = function_->parameters[next];
    const Shape& shape = shapes_.ofVariable(variable);
    Core given = assumed(type, shape, arguments[next], context);
    if (shape.sorts.contains(Sort::Absent) && !rejectsAbsence(type, shape))
      given = Code::choice(data_.isAbsent(shape, arguments[next]), Code::halt(inputs[next].type),
                           std::move(given));
    return code_.with(
        std::move(given),
        [&, own = variable](const Core& argument) {
          context.variables[own] = argument;
          return from(arguments, next + 1);
        },
        inputs[next].name);
  };
  code_.finish(inputs, [&](const Cores& arguments) { return from(arguments, 0); });
  program.places = places_.all();
}

std::optional<Values> Translation::argumentsOf(const verifier::Input& input) const {
  Values arguments;
  for (const Parameter& parameter : function_->parameters) {
    const std::optional<Value> value =
        data_.valueOf(input.arguments[arguments.size()], shapes_.ofVariable(parameter.variable));
    if (!value) return std::nullopt;
    arguments.push_back(*value);
  }
  return arguments;
}

Core Translation::error(const Node& node, Place::Kind kind, Type type, const Context& context) {
  ++errors_;
  const Place* place = context.mode == Mode::Checked ? places_.at(node, kind) : nullptr;
  if (place != nullptr) doubtful.insert(place);
  return context.mode == Mode::Checked && place == nullptr ? Code::halt(type)
                                                           : code_.error(type, place);
}

Core Translation::scalar(const Node& node, Sort sort, Core payload) {
  Cores fields;
  fields.push_back(std::move(payload));
  return data_.make(shapes_.of(node), sort, std::move(fields));
}

Core Translation::expect(Sort sort, const Shape& shape, Core value, const Context& context,
                         const Rest& then, const std::function<Core()>& otherwise) {
  return context.mode == Mode::Value ? data_.takenAs(sort, shape, std::move(value), then, otherwise)
                                     : data_.when(sort, shape, std::move(value), then, otherwise);
}

Core Translation::operand(const Node& node, std::size_t position, Core value, Sort sort,
                          const Context& context) {
  const Shape& shape = shapes_.of(node[position]);
  const Type type = sort == Sort::Collection ? code_.listOf(data_.typeOf(*shape.element))
                    : sort == Sort::Logical  ? code_.truth
                                             : code_.integer;
  return expect(
      sort, shape, std::move(value), context, [](const Cores& payload) { return payload[0]; },
      [&] { return error(node, Place::Kind::Operand, type, context); });
}

Core Translation::withParts(const Node& node, Context& context, const Rest& rest, Cores done) {
  if (done.size() == node.parts.size()) return rest(done);
  return code_.with(evaluate(node[done.size()], context), [&](const Core& value) {
    done.push_back(value);
    return withParts(node, context, rest, std::move(done));
  });
}

Core Translation::evaluate(const Node& node, Context& context) {
  const Shape& shape = shapes_.of(node);
  const auto first = [&](Sort sort) {
    return operand(node, 0, evaluate(node[0], context), sort, context);
  };
  const auto withFirst = [&](const std::function<Core(const Core&)>& rest) {
    return code_.with(evaluate(node[0], context), rest,
                      node.is(Form::Let) ? module_.variables[node.index] : "");
  };
  switch (node.form) {
    case Form::Literal: return data_.literal(shape, node.value);
    case Form::Variable: return context.variables.at(node.index);
    case Form::Unary:
      if (node.text == "!")
        return scalar(node, Sort::Logical,
                      Code::operate(Operation::Not, code_.truth, first(Sort::Logical)));
      return scalar(
          node, Sort::Integer,
          Code::operate(Operation::Subtract, code_.integer, code_.number(0), first(Sort::Integer)));
    case Form::Binary: return binary(node, context);
    case Form::Conditional:
      return Code::choice(first(Sort::Logical), evaluate(node[1], context),
                          evaluate(node[2], context));
    case Form::Let:
      return withFirst([&](const Core& value) {
        context.variables[node.index] = value;
        return evaluate(node[1], context);
      });
    case Form::Test:
      return withFirst([&](const Core& value) {
        Core result = test(node[1], shapes_.of(node[0]), value, context);
        if (mayGoWrong(node[1]))
          result = code_.rescued(std::move(result),
                                 error(node, Place::Kind::Test, code_.truth, context));
        return scalar(node, Sort::Logical, std::move(result));
      });
    case Form::Ascription:
      return withFirst([&](const Core& value) {
        return checked(node, Place::Kind::Ascription, node[1], shapes_.of(node[0]), value, context,
                       data_.converted(value, shapes_.of(node[0]), shape));
      });
    case Form::Entity:
      return withParts(node, context, [&](const Cores& values) {
        std::map<std::string, Core> fields;
        for (std::size_t i = 0; i < values.size(); ++i) fields[node.labels[i]] = values[i];
        return data_.make(shape, Sort::Entity, data_.entityOf(shape, fields));
      });
    case Form::Field: return field(node, context);
    case Form::Collection:
      return withParts(node, context, [&](const Cores& items) {
        const Type type = code_.listOf(data_.typeOf(*shape.element));
        Core list = Code::construct(type, 0);
        for (const Core& item : items) {
          list = Code::operate(Operation::Construct, type, item, std::move(list));
          list.constructor = 1;
        }
        return scalar(node, Sort::Collection, std::move(list));
      });
    case Form::Count: return scalar(node, Sort::Integer, data_.length(first(Sort::Collection)));
    case Form::Accumulate: return accumulate(node, context);
    default:
      return withParts(node, context,
                       [&](const Cores& arguments) { return call(node, arguments, context); });
  }
}

Core Translation::binary(const Node& node, Context& context) {
  const std::string& sign = node.text;
  if (sign == "&&" || sign == "||") {
    const auto side = [&](std::size_t i) {
      return operand(node, i, evaluate(node[i], context), Sort::Logical, context);
    };
    return scalar(node, Sort::Logical,
                  sign == "&&" ? code_.both(side(0), side(1)) : code_.either(side(0), side(1)));
  }
  return withParts(node, context, [&](const Cores& x) {
    if (sign == "==" || sign == "!=") {
      Core same = data_.equal(shapes_.of(node[0]), x[0], shapes_.of(node[1]), x[1]);
      return scalar(node, Sort::Logical,
                    sign == "==" ? std::move(same)
                                 : Code::operate(Operation::Not, code_.truth, std::move(same)));
    }
    const Sort sort = sign == "::" || sign == "++" ? Sort::Collection : Sort::Integer;
    return code_.with(operand(node, 1, x[1], sort, context), [&](const Core& right) {
      if (sign == "::") return scalar(node, sort, Code::construct(right.type, 1, {x[0], right}));
      return code_.with(operand(node, 0, x[0], sort, context), [&](const Core& left) {
        return sign == "++" ? scalar(node, sort, data_.append(left, right))
                            : arithmetic(node, left, right, context);
      });
    });
  });
}

Core Translation::arithmetic(const Node& node, const Core& a, const Core& b,
                             const Context& context) {
  using enum verifier::Operation;
  static const std::map<std::string, verifier::Operation> kOperations{
      {"+", Add},  {"-", Subtract}, {"*", Multiply}, {"/", Divide},  {"%", Remainder},
      {"<", Less}, {"<=", AtMost},  {">", Greater},  {">=", AtLeast}};
  const verifier::Operation operation = kOperations.at(node.text);
  if (isComparison(operation))
    return scalar(node, Sort::Logical, Code::operate(operation, code_.truth, a, b));
  Core result = Code::operate(operation, code_.integer, a, b);
  if ((operation == Divide || operation == Remainder) &&
      (!node[1].is(Form::Literal) || node[1].value.number == 0)) {
    result =
        Code::choice(code_.equal(b, code_.number(0)),
                     error(node, Place::Kind::Division, code_.integer, context), std::move(result));
  }
  return scalar(node, Sort::Integer, std::move(result));
}

Core Translation::field(const Node& node, Context& context) {
  const Shape& owner = shapes_.of(node[0]);
  const Shape& shape = shapes_.of(node);
  const auto missing = [&] { return error(node, Place::Kind::Field, typeOf(node), context); };
  return expect(
      Sort::Entity, owner, evaluate(node[0], context), context,
      [&](const Cores& fields) {
        const Core& value = fields[Representation::positionOf(owner, node.text)];
        if (context.mode == Mode::Value || !shape.sorts.contains(Sort::Absent)) return value;
        return Code::choice(data_.isAbsent(shape, value), missing(), value);
      },
      missing);
}

Core Translation::call(const Node& node, const Cores& arguments, const Context& context) {
  const Function& callee = module_.functions[node.index];
  Context own{context.mode};
  Cores passed;
  const std::function<Core(std::size_t)> from = [&](std::size_t next) {
    if (next == arguments.size()) {
      if (!ownCalls_.contains(&node)) return valueOfCall(node.index, passed);
      hasCalls = true;
      if (context.mode != Mode::Checked) return resultInAStep(node, passed, own);
      return code_.with(withBodies_ ? valueOfCall(node.index, passed) : Code::unknown(typeOf(node)),
                        [&](const Core& result) {
                          return assumed(callee.result, shapes_.of(node), result, own);
                        });
    }
    const auto& [variable, type] = callee.parameters[next];
    const Shape& shape = shapes_.of(node[next]);
    Core rest = code_.with(data_.converted(arguments[next], shape, shapes_.ofVariable(variable)),
                           [&, bound = variable](const Core& value) {
                             passed.push_back(own.variables[bound] = value);
                             return from(next + 1);
                           });
    return checked(node[next], Place::Kind::Argument, type, shape, arguments[next], own,
                   std::move(rest));
  };
  return from(0);
}

/// A fold must stay a function, so it cannot assume. It takes a result of another type as an error.
Core Translation::resultInAStep(const Node& call, Cores arguments, const Context& parameters) {
  return code_.with(valueOfCall(call.index, std::move(arguments)), [&](const Core& result) {
    if (withBodies_) return result;
    return Code::choice(
        holds(module_.functions[call.index].result, shapes_.of(call), result, parameters), result,
        code_.error(result.type, nullptr));
  });
}

Core Translation::valueOfCall(std::size_t function, Cores arguments) {
  const Function& callee = module_.functions[function];
  const Shape& result = shapes_.ofResult(function);
  std::vector<std::string> names;
  for (const Parameter& parameter : callee.parameters)
    names.push_back(module_.variables[parameter.variable]);
  return code_.call(
      {callee.name, &callee, nullptr}, std::move(arguments), data_.typeOf(result),
      [this, &callee, &result](const Cores& x) {
        Context context{Mode::Value};
        for (std::size_t i = 0; i < callee.parameters.size(); ++i)
          context.variables[callee.parameters[i].variable] = x[i];
        return code_.rescued(
            data_.converted(evaluate(callee.body, context), shapes_.of(callee.body), result),
            code_.simplest(data_.typeOf(result)));
      },
      names);
}

}  // namespace cinch::dminor
