// The part of `Typer` for patterns and `let`.
#include <ranges>

#include "integration/languages/ocaml/typing/constructors.h"

namespace cinch::ocaml {
namespace {

Binder* binderNamed(const std::vector<Binder*>& variables, const std::string& name) {
  const auto found =
      std::ranges::find(variables, name, [](const Binder* binder) { return binder->name.last; });
  return found == variables.end() ? nullptr : *found;
}

void redirect(Pattern& pattern, const std::vector<Binder*>& variables) {
  if (pattern.is(Pattern::Form::Variable))
    pattern.binder = binderNamed(variables, pattern.name.last);
  for (Pattern& part : pattern.parts) redirect(part, variables);
}

const Pattern& bareOf(const Pattern& pattern) {
  return pattern.is(Pattern::Form::Annotated) ? bareOf(pattern.parts[0]) : pattern;
}

}  // namespace

void Typer::show(const Variables& variables) {
  for (const Binder* binder : variables) scope_.add({Space::Value, binder->name.last, binder});
}

void Typer::bind(Bindings& bindings) {
  const std::size_t mark = scope_.mark();
  for (const Definition& definition : bindings.definitions) {
    for (const Case& binding :
         bindings.recursive ? std::span(definition.bindings) : std::span<const Case>()) {
      const Pattern& name = bareOf(binding.pattern);
      if (!name.is(Pattern::Form::Variable) || !name.parts.empty()) {
        throw InputError("only a variable may stand on the left of a 'let rec'", name.offset);
      }
      scope_.add({Space::Value, name.name.last});
    }
  }
  Variables variables;
  for (Definition& definition : bindings.definitions) inferDefinition(definition, variables);
  scope_.rewind(mark);
  show(variables);
}

void Typer::inferDefinition(Definition& definition, Variables& variables) {
  const std::size_t first = variables.size();
  const bool sawPlace = std::exchange(sawPlace_, false);
  unifier_.enter();
  const std::vector<Ty*> types = unifier_.variables(definition.bindings.size());
  for (std::size_t i = 0; i < types.size(); ++i)
    check(definition.bindings[i].pattern, types[i], variables);
  if (definition.recursive) show(variables);
  for (std::size_t i = 0; i < types.size(); ++i) check(definition.bindings[i].body, types[i]);
  unifier_.leave();
  for (std::size_t i = 0; i < types.size(); ++i) {
    if (isValue(definition.bindings[i].body)) {
      unifier_.generalise(types[i], definition.generics);
    } else {
      unifier_.retain(types[i]);
      definition.isValue = false;
    }
  }
  for (Binder* binder : variables | std::views::drop(first)) {
    binder->definition = &definition;
    definition.binders.push_back(binder);
  }
  definition.inPrelude = inPrelude_;
  definition.hasPlaces = sawPlace_;
  sawPlace_ = sawPlace_ || sawPlace;
}

/// Whether it may be evaluated once for each of its types, for it has no effect.
bool Typer::isValue(const Expr& expression) const {
  using Form = Expr::Form;
  const auto isOne = [&](const Expr& part) { return isValue(part); };
  switch (expression.form) {
    case Form::Constant:
    case Form::Variable:
    case Form::Function: return true;
    case Form::Array: return expression.parts.empty();
    case Form::Record:
      if (std::ranges::any_of(actual(expression.type)->declaration->members, &Member::isMutable))
        return false;
      [[fallthrough]];
    case Form::Let:
      for (const Definition& definition : expression.bindings.definitions) {
        if (!std::ranges::all_of(definition.bindings, isOne, &Case::body)) return false;
      }
      [[fallthrough]];
    case Form::If:
    case Form::Tuple:
    case Form::Constructor:
    case Form::Field:
    case Form::Annotated:
    case Form::Open: return std::ranges::all_of(expression.parts, isOne);
    default: return false;
  }
}

void Typer::check(std::vector<Case>& cases, Ty* subject, Ty* result) {
  std::vector<Variables> variables(cases.size());
  for (std::size_t i = 0; i < cases.size(); ++i) check(cases[i].pattern, subject, variables[i]);
  for (std::size_t i = 0; i < cases.size(); ++i) {
    const std::size_t mark = scope_.mark();
    show(variables[i]);
    if (cases[i].guard) check(*cases[i].guard, plain(verifier::Kind::Bool));
    check(cases[i].body, result);
    scope_.rewind(mark);
  }
}

void Typer::check(Pattern& pattern, Ty* expected, Variables& variables) {
  std::vector<Ty*> parts(pattern.parts.size(), expected);
  switch (pattern.form) {
    case Pattern::Form::Any: break;
    case Pattern::Form::Variable:
      if (binderNamed(variables, pattern.name.last) != nullptr) {
        throw InputError(
            "the variable " + pattern.name.last + " is bound several times in this matching",
            pattern.name.offset);
      }
      pattern.binder = variables.emplace_back(&binders_.emplace_back(
          Binder{.name = pattern.name, .type = expected, .inPrelude = inPrelude_}));
      break;
    case Pattern::Form::Constant:
      require(plain(pattern.literals[0].kind), expected, pattern.offset, true);
      break;
    case Pattern::Form::Tuple:
      parts = unifier_.variables(parts.size());
      require(unifier_.tuple(parts), expected, pattern.offset, true);
      break;
    case Pattern::Form::Array: {
      Ty* array = freshInstanceOf(*primitives_.at(verifier::Kind::Array));
      require(array, expected, pattern.offset, true);
      parts.assign(parts.size(), array->parts[0]);
      break;
    }
    case Pattern::Form::Constructor:
      std::tie(pattern.constructor, parts) = constructorIn(pattern, expected);
      break;
    case Pattern::Form::Record: return checkRecord(pattern, expected, variables);
    case Pattern::Form::Either: return checkEither(pattern, expected, variables);
    case Pattern::Form::Annotated:
      require(typeOf(*pattern.annotation), expected, pattern.offset, true);
  }
  for (std::size_t i = 0; i < parts.size(); ++i) check(pattern.parts[i], parts[i], variables);
}

void Typer::checkEither(Pattern& pattern, Ty* expected, Variables& variables) {
  const auto before = std::ssize(variables);
  check(pattern.parts[0], expected, variables);
  const Variables left(variables.begin() + before, variables.end());
  Variables right;
  check(pattern.parts[1], expected, right);
  for (const auto& [one, other] :
       {std::pair(&left, &std::as_const(right)), std::pair(&std::as_const(right), &left)}) {
    for (const Binder* binder : *one) {
      const Binder* twin = binderNamed(*other, binder->name.last);
      if (twin == nullptr) {
        throw InputError(
            "the variable " + binder->name.last + " must occur on both sides of this | pattern",
            pattern.offset);
      }
      require(twin->type, binder->type, twin->name.offset, true);
    }
  }
  redirect(pattern.parts[1], left);
}

void Typer::checkRecord(Pattern& pattern, Ty* expected, Variables& variables) {
  const Declaration& record = recordWith(pattern.labels, expected, false);
  Ty* own = freshInstanceOf(record);
  require(own, expected, pattern.offset, true);
  std::vector<Pattern> fields(record.members.size());
  const std::vector<std::size_t> positions = positionsOf(pattern.labels, record);
  for (std::size_t i = 0; i < positions.size(); ++i) {
    check(fields[positions[i]] = std::move(pattern.parts[i]), typesOf(own, positions[i])[0],
          variables);
  }
  pattern.parts = std::move(fields);
}

}  // namespace cinch::ocaml
