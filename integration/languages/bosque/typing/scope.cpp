#include "integration/languages/bosque/typing/scope.h"

#include <algorithm>

namespace cinch::bosque {
namespace {

using Known = std::optional<Narrowings>;

/// The second was learnt under the first, so it is the narrower.
Known both(Known first, const Known& second) {
  if (!first || !second) return std::nullopt;
  for (const auto& [path, type] : *second) (*first)[path] = type;
  return first;
}

Known either(const Known& first, const Known& second, Types& types) {
  if (!first || !second) return first ? first : second;
  Narrowings common;
  for (const auto& [path, type] : *first) {
    if (second->contains(path)) common[path] = types.unionOf({type, second->at(path)});
  }
  return common;
}

}  // namespace

std::string pathOf(const Expression& expression) {
  if (expression.is(Operation::Variable)) return "#" + std::to_string(expression.slot);
  const bool narrows = expression.is(Operation::Convert) &&
                       std::ranges::all_of(membersOf(expression.type), [&](Type member) {
                         return hasMember(expression[0].type, member);
                       });
  if (narrows) return pathOf(expression[0]);
  const std::string owner = expression.is(Operation::Field) ? pathOf(expression[0]) : "";
  return owner.empty() ? "" : owner + "." + expression.label;
}

Expression unnarrowed(Expression expression) {
  if (!expression.is(Operation::Convert) || pathOf(expression).empty()) return expression;
  return unnarrowed(std::move(expression.operands.front()));
}

Outcomes outcomesOf(const Expression& condition, Types& types) {
  Outcomes outcomes;
  if (condition.is(Operation::Constant)) {
    (condition.constant.truth() ? outcomes.whenFalse : outcomes.whenTrue).reset();
  } else if (condition.is(Operation::Not)) {
    outcomes = outcomesOf(condition[0], types);
    std::swap(outcomes.whenTrue, outcomes.whenFalse);
  } else if (condition.is(Operation::If)) {
    const Outcomes test = outcomesOf(condition[0], types);
    const Outcomes yes = outcomesOf(condition[1], types);
    const Outcomes no = outcomesOf(condition[2], types);
    outcomes = {
        either(both(test.whenTrue, yes.whenTrue), both(test.whenFalse, no.whenTrue), types),
        either(both(test.whenTrue, yes.whenFalse), both(test.whenFalse, no.whenFalse), types)};
  } else if (condition.is(Operation::IsType) && !pathOf(condition[0]).empty()) {
    std::vector<Type> inside;
    std::vector<Type> outside;
    for (const Type member : membersOf(condition[0].type)) {
      (hasMember(condition.tested, member) ? inside : outside).push_back(member);
    }
    if (!inside.empty()) outcomes.whenTrue = {{pathOf(condition[0]), types.unionOf(inside)}};
    if (!outside.empty()) outcomes.whenFalse = {{pathOf(condition[0]), types.unionOf(outside)}};
  }
  return outcomes;
}

void Scope::bind(Binding binding) {
  positions_[binding.name].push_back(bindings_.size());
  bindings_.push_back(std::move(binding));
}

void Scope::narrow(const std::optional<Narrowings>& narrowings) {
  for (const auto& [path, type] : narrowings.value_or(Narrowings())) bind({path, {.type = type}});
}

const Scope::Binding* Scope::find(const std::string& name) const {
  const auto found = positions_.find(name);
  if (found == positions_.end() || found->second.empty()) return nullptr;
  return &bindings_[found->second.back()];
}

std::vector<Scope::Binding> Scope::popTo(std::size_t size) {
  std::vector<Binding> popped;
  for (; bindings_.size() > size; bindings_.pop_back()) {
    positions_.at(bindings_.back().name).pop_back();
    popped.push_back(std::move(bindings_.back()));
  }
  std::ranges::reverse(popped);
  return popped;
}

}  // namespace cinch::bosque
