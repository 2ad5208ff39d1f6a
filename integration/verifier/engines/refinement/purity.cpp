#include "integration/verifier/engines/refinement/purity.h"

#include <algorithm>
#include <ranges>

namespace cinch::verifier::symbolic {
namespace {

using Parts = std::vector<const Expression*>;

Parts partsOf(const Expression& expression) {
  if (expression.is(Operation::Versions)) return {&expression[kExactVersion]};
  Parts parts;
  for (const Expression& operand : expression.operands) parts.push_back(&operand);
  if (expression.is(Operation::Apply)) parts.erase(parts.begin());
  for (const auto* cases : {&expression.cases, &expression.handlers}) {
    for (const Case& branch : *cases) parts.push_back(&branch.body);
  }
  return parts;
}

bool isSimple(Type type) {
  return !involves(
      type, {Kind::Char, Kind::Float, Kind::String, Kind::Cell, Kind::Array, Kind::Function});
}

bool isSimple(const Pattern& pattern) {
  using enum Pattern::Form;
  return (pattern.form == Any || pattern.form == Bind || pattern.form == Construct) &&
         std::ranges::all_of(pattern.parts, [](const Pattern& part) { return isSimple(part); });
}

bool isSimple(const Case& branch) {
  return !branch.guard && isSimple(branch.pattern);
}

}  // namespace

const Function* calleeOf(const Expression& application, const Group& group) {
  if (!application.is(Operation::Apply) || !application[0].is(Operation::Variable) ||
      application[0].variable.space != Address::Space::Member) {
    return nullptr;
  }
  const Function* callee = group.members[application[0].variable.index];
  return callee->parameters.size() + 1 == application.operands.size() ? callee : nullptr;
}

Purity::Purity(const Program& program) : program_(program) {
  for (std::size_t before = SIZE_MAX; before != impure_.size() + raising_.size();) {
    before = impure_.size() + raising_.size();
    for (const Function& function : program.functions | std::views::reverse) {
      if (!isPure(function)) continue;
      const auto isSimpleParameter = [](const Parameter& own) { return isSimple(own.type); };
      if (!function.group->captures.empty() ||
          !std::ranges::all_of(function.parameters, isSimpleParameter) ||
          !isPure(function.body, *function.group)) {
        impure_.insert(&function);
      } else if (raises(function.body, *function.group)) {
        raising_.insert(&function);
      }
    }
  }
  std::map<const Function*, bool> onTheWay;
  for (const Function& function : program.functions) findCycles(function, onTheWay);
}

bool Purity::isPure(const Expression& expression, const Group& group) {
  using enum Operation;
  const auto isPlainCase = [](const Case& branch) { return isSimple(branch); };
  bool pure = true;
  switch (expression.operation) {
    case Constant: return expression.type->is(Kind::Int) || expression.type->is(Kind::Bool);
    case Variable: return expression.variable.space == Address::Space::Local;
    case Raise: {
      const Expression& exception = expression[0];
      if (!exception.is(Construct) || !exception.operands.empty() ||
          !program_.catchable[exception.constructor]) {
        return false;
      }
      if (raise_ == nullptr) raise_ = &expression;
      return expression.place == raise_->place && exception.constructor == raise()[0].constructor;
    }
    case Apply: {
      const Function* callee = calleeOf(expression, group);
      pure = callee != nullptr && isPure(*callee);
      break;
    }
    case Match:
      pure = std::ranges::all_of(expression.cases, isPlainCase) &&
             std::ranges::all_of(expression.handlers, isPlainCase);
      break;
    case Construct: pure = isSimple(expression.type); break;
    case Less:
    case AtMost:
    case Greater:
    case AtLeast: pure = expression[0].type->is(Kind::Int); break;
    case Let:
    case If:
    case Versions:
    case Not:
    case Add:
    case Subtract:
    case Multiply:
    case Divide:
    case Remainder:
    case Equal: break;
    default: return false;
  }
  return pure && std::ranges::all_of(partsOf(expression),
                                     [&](const Expression* part) { return isPure(*part, group); });
}

bool Purity::raises(const Expression& expression, const Group& group) const {
  const Function* callee = calleeOf(expression, group);
  if (expression.is(Operation::Raise) || (callee != nullptr && raises(*callee))) return true;
  const bool rescued =
      raise_ != nullptr && std::ranges::any_of(expression.handlers, [&](const Case& handler) {
        return handler.pattern.form == Pattern::Form::Construct &&
               handler.pattern.constructor == raise()[0].constructor;
      });
  return std::ranges::any_of(partsOf(expression) | std::views::drop(rescued ? 1 : 0),
                             [&](const Expression* part) { return raises(*part, group); });
}

void Purity::findCycles(const Function& function, std::map<const Function*, bool>& onTheWay) {
  const auto [entry, fresh] = onTheWay.emplace(&function, true);
  if (!fresh && entry->second) closing_.insert(&function);
  if (!fresh) return;
  visit(function.body, [&](const Expression& expression) {
    if (const Function* callee = calleeOf(expression, *function.group))
      findCycles(*callee, onTheWay);
  });
  entry->second = false;
}

}  // namespace cinch::verifier::symbolic
