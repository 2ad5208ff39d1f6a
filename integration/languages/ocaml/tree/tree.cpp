#include "integration/languages/ocaml/tree/tree.h"

#include <algorithm>

namespace cinch::ocaml {
namespace {

void addBinders(const Pattern& pattern, std::set<const Binder*>& seen,
                std::vector<Binder*>& inOrder) {
  if (pattern.binder != nullptr && seen.insert(pattern.binder).second)
    inOrder.push_back(pattern.binder);
  for (const Pattern& part : pattern.parts) addBinders(part, seen, inOrder);
}

}  // namespace

Block flattened(const Block& block) {
  Block all;
  for (const Definition* definition : block) {
    const Block own = definition->nested ? flattened(*definition->nested) : Block{definition};
    all.insert(all.end(), own.begin(), own.end());
  }
  return all;
}

std::vector<Binder*> bindersOf(const Pattern& pattern) {
  std::set<const Binder*> seen;
  std::vector<Binder*> inOrder;
  addBinders(pattern, seen, inOrder);
  return inOrder;
}

const Binder* soleVariableOf(const Pattern& pattern) {
  const bool bare = pattern.parts.empty() || pattern.parts[0].is(Pattern::Form::Any);
  return pattern.is(Pattern::Form::Variable) && bare ? pattern.binder : nullptr;
}

const Expr* valueOf(const Binder& binder) {
  if (binder.definition == nullptr) return nullptr;
  for (const Case& binding : binder.definition->bindings) {
    if (soleVariableOf(binding.pattern) == &binder) return &binding.body;
  }
  return nullptr;
}

bool isDivisionByALiteral(const Expr& application) {
  const Binder* head = application[0].binder;
  return head != nullptr && (head->is("/") || head->is("mod")) && application.parts.size() == 3 &&
         application[2].literal && application[2].literal->value.number > 0;
}

bool readsMemory(const Pattern& pattern) {
  return pattern.is(Pattern::Form::Array) || pattern.is(Pattern::Form::Unknown) ||
         (pattern.is(Pattern::Form::Record) && touchesMutable(pattern.type, pattern.labels)) ||
         std::ranges::any_of(pattern.parts, readsMemory);
}

bool touchesMutable(const Ty* record, const std::vector<std::string>& labels) {
  if (record == nullptr) return true;
  const std::vector<Member>& fields = membersOf(record);
  return fields.empty() || std::ranges::any_of(fields, [&](const Member& field) {
           return field.isMutable && (labels.empty() || std::ranges::count(labels, field.name) > 0);
         });
}

Expr variableOf(const Binder& binder, std::size_t offset, Ty* type) {
  return {.form = Expr::Form::Variable,
          .offset = offset,
          .type = type,
          .name = binder.name,
          .binder = &binder};
}

Expr constantOf(verifier::Kind kind, verifier::Datum value, std::size_t offset) {
  return {.form = Expr::Form::Constant, .offset = offset, .literal = {{kind, std::move(value)}}};
}

Pattern patternOf(Binder& binder) {
  return {.form = Pattern::Form::Variable,
          .offset = binder.offset,
          .type = binder.type,
          .binder = &binder};
}

Expr functionOf(Pattern parameter, Expr body) {
  Expr function{Expr::Form::Function, parameter.offset};
  function.cases.push_back({std::move(parameter), std::nullopt, std::move(body)});
  return function;
}

Expr matchOf(Expr subject, Pattern pattern, Expr body, bool isTotal) {
  Expr match{Expr::Form::Match, pattern.offset, nullptr, listOf(std::move(subject))};
  match.cases.push_back({std::move(pattern), std::nullopt, std::move(body)});
  match.isTotal = isTotal;
  return match;
}

}  // namespace cinch::ocaml
