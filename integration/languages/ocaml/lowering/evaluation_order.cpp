#include "integration/languages/ocaml/lowering/evaluation_order.h"

#include <algorithm>

namespace cinch::ocaml {
namespace {

/// Whether it takes a function out of a value, as `!f` does, and gives it `more` arguments.
bool isOverApplied(const Expr& application, std::size_t more) {
  const Binder* head = application[0].bare().binder;
  return head != nullptr && (head->inPrelude || head->external) &&
         application.parts.size() - 1 + more > arrowsIn(head->type);
}

/// Whether the compiler sees which function it is, or merges it with the application around it.
bool isNamedFunction(const Expr& function) {
  const Expr& bare = function.bare();
  if (!bare.is(Expr::Form::Apply))
    return bare.is(Expr::Form::Variable) || bare.is(Expr::Form::Function);
  return isNamedFunction(bare[0]) && !isOverApplied(bare, 1);
}

bool isUnorderedCall(const Expr& application) {
  if (!isNamedFunction(application[0]) || isOverApplied(application, 0)) return true;
  const Binder* head = application[0].bare().binder;
  if (head == nullptr || application.parts.size() != 3) return false;
  if (head->primitive == "%pipe") return !isNamedFunction(application[2]);
  if (head->primitive == "%apply") return !isNamedFunction(application[1]);
  if (head->is("compare") || head->is("_compare")) return true;
  const Declaration* first = actual(application[1].type)->declaration;
  return head->inPrelude && head->name.last.ends_with("get") && first != nullptr &&
         first->kind == verifier::Kind::String;
}

class OrderSurvey {
 public:
  /// The local references that an expression names, and those that it assigns.
  struct Touches {
    std::set<const Binder*> named;
    std::set<const Binder*> assigned;
  };

  Touches of(const Expr& expression) {
    using enum Expr::Form;
    for (const Definition& definition : expression.bindings.definitions) {
      const Expr& value = definition.bindings[0].body.bare();
      if (value.is(Record) || callsOneOf(value, {"ref"}))
        references_.insert(definition.binders.begin(), definition.binders.end());
    }
    const bool strict =
        expression.is(Apply) || (expression.form >= Tuple && expression.form <= Array);
    Touches all;
    forEachPart(expression, [&](const Expr& part) {
      Touches own = of(part);
      const auto isAssigned = [&](const Binder* binder) { return all.assigned.contains(binder); };
      if (strict && std::ranges::any_of(own.named, isAssigned)) unordered.insert(&expression);
      all.named.merge(own.named);
      all.assigned.merge(own.assigned);
    });
    if (expression.is(Apply) && isUnorderedCall(expression)) unordered.insert(&expression);
    if (references_.contains(expression.binder)) all.named.insert(expression.binder);
    if (expression.is(SetField) || callsOneOf(expression, {":=", "incr", "decr"})) {
      const Binder* target = expression[expression.is(Apply) ? 1 : 0].bare().binder;
      if (references_.contains(target)) all.assigned.insert(target);
    }
    // What a closure captures stays in memory.
    return expression.is(Function) ? Touches() : all;
  }

  std::set<const Expr*> unordered;

 private:
  static bool callsOneOf(const Expr& expression, std::initializer_list<std::string_view> names) {
    const Binder* head = expression.is(Expr::Form::Apply) ? expression[0].binder : nullptr;
    return head != nullptr &&
           std::ranges::any_of(names, [&](std::string_view name) { return head->is(name); });
  }

  std::set<const Binder*> references_;
};

}  // namespace

std::set<const Expr*> unorderedIn(const std::vector<const Definition*>& definitions) {
  OrderSurvey survey;
  for (const Definition* definition : definitions) {
    if (definition->inPrelude) continue;
    for (const Case& binding : definition->bindings) survey.of(binding.body);
  }
  return std::move(survey.unordered);
}

}  // namespace cinch::ocaml
