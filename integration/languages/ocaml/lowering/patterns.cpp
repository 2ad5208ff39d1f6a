// The part of `Lowering` for patterns.
#include "integration/languages/ocaml/lowering/coverage.h"
#include "integration/languages/ocaml/lowering/lowering.h"

namespace cinch::ocaml {
namespace {

void addBinders(const Pattern& pattern, std::set<const Binder*>& binders,
                std::vector<const Binder*>& inOrder) {
  if (pattern.binder != nullptr && binders.insert(pattern.binder).second)
    inOrder.push_back(pattern.binder);
  for (const Pattern& part : pattern.parts) addBinders(part, binders, inOrder);
}

verifier::Pattern patternOf(const Pattern& pattern, Type type,
                            const std::map<const Binder*, std::size_t>& variables) {
  using Form = verifier::Pattern::Form;
  if (pattern.is(Pattern::Form::Any)) return {};
  if (type->is(Kind::Cell)) return {Form::Cell, {patternOf(pattern, type->element(), variables)}};
  verifier::Pattern made{.constructor = pattern.constructor};
  Types parts(pattern.parts.size(), type);
  switch (pattern.form) {
    case Pattern::Form::Annotated: return patternOf(pattern.parts[0], type, variables);
    case Pattern::Form::Either: made.form = Form::Either; break;
    case Pattern::Form::Variable:
      made.form = Form::Bind;
      made.variable = {variables.at(pattern.binder)};
      if (parts.empty()) made.parts.emplace_back();
      break;
    case Pattern::Form::Constant:
      made.form = Form::Range;
      for (const Literal& bound : pattern.literals)
        made.bounds.emplace_back(bound.value).type = type;
      break;
    case Pattern::Form::Array:
      made.form = Form::Array;
      parts.assign(parts.size(), type->element());
      break;
    default: made.form = Form::Construct; parts = type->constructors[pattern.constructor].fields;
  }
  for (std::size_t i = 0; i < parts.size(); ++i)
    made.parts.push_back(patternOf(pattern.parts[i], parts[i], variables));
  return made;
}

void addConstants(const verifier::Pattern& pattern, std::deque<verifier::Datum>& constants) {
  constants.insert(constants.end(), pattern.bounds.begin(), pattern.bounds.end());
  for (const verifier::Pattern& part : pattern.parts) addConstants(part, constants);
}

}  // namespace

verifier::Pattern Lowering::lower(const Pattern& pattern, Type type) {
  std::set<const Binder*> seen;
  std::vector<const Binder*> binders;
  addBinders(pattern, seen, binders);
  for (const Binder* binder : binders) variableFor(binder);
  verifier::Pattern made = patternOf(pattern, type, variables_);
  addConstants(made, program_.constants);
  return made;
}

std::vector<verifier::Case> Lowering::lower(const std::vector<Case>& cases, Type subject) {
  std::vector<verifier::Case> made;
  for (const auto& [pattern, guard, body] : cases) {
    made.push_back({lower(pattern, subject), guard ? std::optional(lower(*guard)) : std::nullopt,
                    lower(body)});
  }
  return made;
}

Lowering::Core Lowering::matched(Core subject, std::vector<verifier::Case> cases,
                                 std::size_t offset) {
  const Type type = cases[0].body.type;
  if (!isExhaustive(cases, subject.type)) {
    const verifier::Place* place =
        placeAt(verifier::Place::Kind::Match, offset, "no pattern matches");
    cases.push_back({{}, std::nullopt, raisedAt("Match_failure", type, place)});
  }
  return {.operation = Operation::Match,
          .type = type,
          .operands = listOf(std::move(subject)),
          .cases = std::move(cases)};
}

}  // namespace cinch::ocaml
