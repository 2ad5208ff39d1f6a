#include "integration/hosts/dafny/running/evaluator.h"

namespace cinch::dafny {
namespace {

constexpr int kDeepestCall = 400;
constexpr std::int64_t kFuelOfOneValue = 20000;

}  // namespace

Value& Evaluator::operator[](Expr variable) {
  if (variable->index >= slots.size()) slots.resize(variable->index + 1);
  return slots[variable->index];
}

Value Evaluator::address(const Value& reference, const std::string& field, Bank& bank) {
  constexpr int kBitsOfAField = 32;
  const std::size_t number = field.empty() ? 0 : bank.standardVariable(field, bank.boolean)->index;
  return reference.small() << kBitsOfAField | static_cast<std::int64_t>(number);
}

Value Evaluator::fail(Fault kind, Expr where) {
  if (fault != Fault::None) return {};
  // A function whose precondition holds answers for its own body.
  fault = depth_ > 0 ? Fault::Unknown : kind;
  culprit = where;
  return {};
}

std::optional<Value> Evaluator::valueOf(Expr expr) {
  fault = Fault::None;
  fuel = kFuelOfOneValue;
  Value value = (*this)(expr);
  return fault == Fault::None ? std::optional(std::move(value)) : std::nullopt;
}

std::optional<bool> Evaluator::holds(Expr formula) {
  const std::optional<Value> value = valueOf(formula);
  if (fault == Fault::Unknown) return std::nullopt;
  return value && value->small() != 0;
}

Value Evaluator::operator()(Expr expr) {
  if (expr.is(Op::Variable)) return (*this)[expr];
  if (expr.is(Op::Number)) return Value::of(expr->number);
  ++spent;
  if (--fuel < 0 || fault != Fault::None || expr.isAny(Op::Unknown, Op::Later))
    return fail(Fault::Unknown, expr);
  if (expr.isAny(Op::And, Op::Or, Op::Implies, Op::Ite)) return connective(expr);
  if (expr.isAny(Op::Lambda, Op::SetOf, Op::MapOf, Op::Choose, Op::Forall, Op::Exists))
    return bound(expr);
  Values operands;
  operands.reserve(expr->operands.size());
  for (const Expr operand : expr->operands) operands.push_back((*this)(operand));
  if (fault != Fault::None) return {};
  if (expr.is(Op::Same)) return operands[0] == operands[1] ? 1 : 0;
  if (expr.is(Op::Call)) return invoke(expr, std::move(operands));
  return expr.isAny(Op::Apply, Op::Requires, Op::Create) ? apply(expr, operands)
                                                         : operate(expr, operands);
}

Value Evaluator::connective(Expr expr) {
  if (expr.is(Op::Ite)) return (*this)(expr[(*this)(expr[0]).small() != 0 ? 1 : 2]);
  if (expr.is(Op::Implies)) return (*this)(expr[0]).small() == 0 ? Value(1) : (*this)(expr[1]);
  const std::int64_t settling = expr.is(Op::Or) ? 1 : 0;
  for (const Expr operand : expr->operands) {
    if ((*this)(operand).small() == settling) return settling;
  }
  return 1 - settling;
}

Value Evaluator::under(const Exprs& variables, Values values, const std::function<Value()>& work) {
  for (std::size_t i = 0; i < variables.size(); ++i) std::swap((*this)[variables[i]], values[i]);
  Value result = work();
  for (std::size_t i = 0; i < variables.size(); ++i) (*this)[variables[i]] = std::move(values[i]);
  return result;
}

Value Evaluator::invoke(Expr call, Values operands) {
  const Callable& callee = *call->callee;
  if (!callee.value || depth_ > kDeepestCall) return fail(Fault::Unknown, call);
  guessed = guessed || callee.assumes;
  Expr& precondition = preconditions_[&callee];
  if (!precondition)
    precondition =
        preconditionOf(dafny::call(callee, callee.typeParameters, callee.parameters, call.bank()));
  return under(callee.parameters, std::move(operands), [&] {
    ++depth_;
    const bool admitted = (*this)(precondition).small() != 0;
    Value result = admitted ? (*this)(callee.value) : Value();
    --depth_;
    return admitted ? result : fail(Fault::IllFormed, call);
  });
}

Value Evaluator::apply(Expr expr, const Values& operands) {
  const Value& function = operands[expr.is(Op::Create) ? 1 : 0];
  const Expr lambda = function.lambda();
  if (!lambda) return fail(Fault::Unknown, expr);
  const auto at = [&](Values arguments) {
    append(arguments, function.items());
    return under(joined(lambda->bound, lambda->free), std::move(arguments), [&] {
      Value admitted = (*this)(lambda[0]);
      if (expr.is(Op::Requires)) return admitted;
      return admitted.small() != 0 ? (*this)(lambda[1]) : fail(Fault::IllFormed, expr);
    });
  };
  if (!expr.is(Op::Create)) return at({operands.begin() + 1, operands.end()});
  if (operands[0] < Value(0)) return fail(Fault::IllFormed, expr);
  Values items;
  while (Value(std::ssize(items)) < operands[0] && fault == Fault::None) {
    items.push_back(--fuel < 0 ? fail(Fault::Unknown) : at({Value(std::ssize(items))}));
  }
  return Value::list(std::move(items));
}

}  // namespace cinch::dafny
