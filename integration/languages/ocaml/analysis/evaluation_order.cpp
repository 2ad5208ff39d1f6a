#include "integration/languages/ocaml/analysis/evaluation_order.h"

#include <algorithm>

namespace cinch::ocaml {
namespace {

bool isFormatted(const Expr& application) {
  return application[0].binder->name.ends_with("printf");
}

/// Whether it takes a function out of a value, as `!f` does, and gives it `more` arguments.
bool isOverApplied(const Expr& application, std::size_t more) {
  const Binder* head = application[0].binder;
  return head != nullptr && head->type != nullptr && !isFormatted(application) &&
         (head->origin != Origin::Program || head->external) &&
         application.parts.size() - 1 + more > arrowsIn(head->type);
}

/// Whether the compiler sees which function it is, or merges it with the application around it.
bool isNamedFunction(const Expr& function) {
  if (!function.is(Expr::Form::Apply))
    return function.is(Expr::Form::Variable) || function.is(Expr::Form::Function);
  return isNamedFunction(function[0]) && !isOverApplied(function, 1);
}

bool isUnorderedCall(const Expr& application) {
  if (!isNamedFunction(application[0]) || isOverApplied(application, 0)) return true;
  if (application[0].binder == nullptr || application.parts.size() != 3) return false;
  const Binder* head = &application[0].binder->meaning();
  if (head->primitive == "%pipe") return !isNamedFunction(application[2]);
  if (head->primitive == "%apply") return !isNamedFunction(application[1]);
  if (head->is("compare")) return true;
  const Ty* first = headOf(application[1].type);
  return head->origin == Origin::Prelude && head->name.ends_with("get") && first != nullptr &&
         first->declaration != nullptr &&
         (first->declaration->kind == verifier::Kind::String ||
          first->declaration->maker == "bytes");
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
    for (const Definition* definition : expression.block ? flattened(*expression.block) : Block()) {
      const Expr& value = definition->bindings[0].body;
      if (value.is(Record) || callsOneOf(value, {"ref"}))
        references_.insert(definition->binders.begin(), definition->binders.end());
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
      const Binder* target = expression[expression.is(Apply) ? 1 : 0].binder;
      if (references_.contains(target)) all.assigned.insert(target);
    }
    // What a closure captures stays in memory.
    return expression.is(Function) ? Touches() : all;
  }

  std::set<const Expr*> unordered;

 private:
  static bool callsOneOf(const Expr& expression, std::initializer_list<std::string_view> names) {
    const Binder* head = expression.is(Expr::Form::Apply) ? expression[0].binder : nullptr;
    return head != nullptr && std::ranges::any_of(names, [&](std::string_view name) {
             return head->meaning().is(name);
           });
  }

  std::set<const Binder*> references_;
};

}  // namespace

std::set<const Expr*> unorderedIn(const Block& definitions) {
  OrderSurvey survey;
  for (const Definition* definition : definitions) {
    if (!definition->isOwn()) continue;
    for (const Case& binding : definition->bindings) survey.of(binding.body);
  }
  return std::move(survey.unordered);
}

}  // namespace cinch::ocaml
