// The part of `Lowering` for patterns.
#include "integration/languages/ocaml/lowering/coverage.h"
#include "integration/languages/ocaml/lowering/lowering.h"

namespace cinch::ocaml {
namespace {

using Shape = verifier::Pattern::Form;

/// The form of `pattern` in the core, and for each of its parts the position and the type there.
struct Layout {
  verifier::Pattern made;
  std::vector<std::pair<std::size_t, Type>> parts;
};

/// Nothing if the type does not show the values that the pattern speaks of.
std::optional<Layout> layoutOf(const Pattern& pattern, Type type) {
  Layout layout;
  if (pattern.is(Pattern::Form::Constant)) {
    if (type->kind != pattern.literals[0].kind || !type->maker.empty()) return std::nullopt;
    layout.made.form = Shape::Range;
    for (const Literal& bound : pattern.literals)
      layout.made.bounds.emplace_back(bound.value).type = type;
    return layout;
  }
  if (pattern.is(Pattern::Form::Array) && type->is(Kind::Array)) {
    layout.made = {Shape::Array, std::vector<verifier::Pattern>(pattern.parts.size())};
    for (std::size_t i = 0; i < pattern.parts.size(); ++i)
      layout.parts.emplace_back(i, type->element());
    return layout;
  }
  const bool isRecord = pattern.is(Pattern::Form::Record);
  const std::optional<std::size_t> position =
      isRecord ? 0 : constructorIn(type, pattern.name, pattern.extension, pattern.parts.size());
  if (!position || pattern.is(Pattern::Form::Unknown) || pattern.is(Pattern::Form::Array))
    return std::nullopt;
  for (std::size_t i = 0; i < pattern.parts.size(); ++i) {
    const std::optional<std::size_t> field = isRecord ? fieldIn(type, pattern.labels[i]) : i;
    if (!field) return std::nullopt;
    layout.parts.emplace_back(*field, type->constructors[*position].fields[*field]);
  }
  layout.made = {Shape::Construct,
                 std::vector<verifier::Pattern>(type->constructors[*position].fields.size()),
                 *position};
  return layout;
}

/// Returns false if the pattern allows any.
bool addConstructors(const verifier::Pattern& pattern, std::set<std::size_t>& constructors) {
  if (pattern.form == Shape::Construct) constructors.insert(pattern.constructor);
  return pattern.form == Shape::Construct ||
         (pattern.form == Shape::Either && addConstructors(pattern.parts[0], constructors) &&
          addConstructors(pattern.parts[1], constructors));
}

}  // namespace

std::optional<verifier::Pattern> Lowering::lower(const Pattern& pattern, Type type,
                                                 Matching& matching) {
  using Form = Pattern::Form;
  if (type->is(Kind::Cell) && !pattern.is(Form::Any)) {
    std::optional<verifier::Pattern> content = lower(pattern, type->element(), matching);
    return content ? std::optional(verifier::Pattern{Shape::Cell, {*content}}) : std::nullopt;
  }
  if (pattern.type != nullptr) types_.learn(pattern.type, type);
  if (pattern.is(Form::Any)) return verifier::Pattern();
  if (pattern.is(Form::Either)) return lowerAlternatives(pattern, type, matching);
  if (pattern.is(Form::Variable)) {
    std::optional<verifier::Pattern> part =
        pattern.parts.empty() ? verifier::Pattern() : lower(pattern.parts[0], type, matching);
    const auto [known, added] =
        matching.variables.emplace(pattern.binder, Variable{newVariable(), type});
    Variable& own = known->second;
    if (!added || !part || !addConstructors(*part, own.constructors)) own.constructors.clear();
    if (part && own.type == type) return verifier::bindingOf(own.number, std::move(*part));
    if (part) matching.loose.push_back(pattern.binder);
    matching.unsure = matching.unsure || part.has_value();
    return part;
  }
  std::optional<Layout> layout = layoutOf(pattern, type);
  if (!layout) {
    if (pattern.is(Form::Constructor) && types_.listsAll(type)) return std::nullopt;
    matching.unsure = true;
    for (const Binder* binder : bindersOf(pattern)) {
      matching.variables.emplace(binder,
                                 Variable{newVariable(), typeOf(binder->type, binder->offset)});
      matching.loose.push_back(binder);
    }
    return verifier::Pattern();
  }
  program_.constants.insert(program_.constants.end(), layout->made.bounds.begin(),
                            layout->made.bounds.end());
  for (std::size_t i = 0; i < pattern.parts.size(); ++i) {
    std::optional<verifier::Pattern> part =
        lower(pattern.parts[i], layout->parts[i].second, matching);
    if (!part) return std::nullopt;
    layout->made.parts[layout->parts[i].first] = std::move(*part);
  }
  return std::move(layout->made);
}

std::optional<verifier::Pattern> Lowering::lowerAlternatives(const Pattern& pattern, Type type,
                                                             Matching& matching) {
  std::optional<verifier::Pattern> all;
  for (const Pattern& alternative : pattern.parts) {
    std::optional<verifier::Pattern> next = lower(alternative, type, matching);
    if (all && next) next = {Shape::Either, listOf(std::move(*all), std::move(*next))};
    if (next) all = std::move(next);
  }
  return all;
}

std::vector<verifier::Case> Lowering::lower(std::span<const Case> cases, Type subject, Type& type,
                                            bool& unsure, const BodyMaker& bodyOf) {
  std::vector<verifier::Case> made;
  for (const Case& branch : cases) {
    const std::size_t mark = types_.mark();
    Matching matching;
    if (std::optional<verifier::Pattern> pattern = lower(branch.pattern, subject, matching)) {
      for (const auto& [binder, variable] : matching.variables) variables_[binder] = variable;
      const auto loosened = [&](Core code) {
        for (const Binder* binder : matching.loose) {
          const Variable& own = matching.variables.at(binder);
          code = let(own.number, unspecified(own.type), std::move(code));
        }
        return code;
      };
      const Type answer = types_.plain(Kind::Bool);
      std::optional<Core> guard;
      if (branch.guard) guard = loosened(lower(*branch.guard, answer));
      if (matching.unsure) {
        guard = {Operation::If, answer,
                 listOf(unknown({}, answer, "a pattern"), std::move(guard).value_or(truth(true)),
                        truth(false))};
      }
      Core body = loosened(bodyOf ? bodyOf(branch, type) : lower(branch.body, type));
      if (type == nullptr) type = body.type;
      made.push_back({std::move(*pattern), std::move(guard), std::move(body)});
      unsure = unsure || matching.unsure;
    }
    types_.rewind(mark);
  }
  return made;
}

Lowering::Core Lowering::matched(Core subject, std::span<const Case> cases, Type type, bool isTotal,
                                 std::size_t offset, const BodyMaker& bodyOf) {
  bool unsure = false;
  std::vector<verifier::Case> made = lower(cases, subject.type, type, unsure, bodyOf);
  // A function that takes more parameters at once has the type of what it gives in the end.
  type = !made.empty() ? made[0].body.type : type != nullptr ? type : types_.abstract();
  if (!isExhaustive(made, subject.type)) {
    made.push_back(
        {{},
         std::nullopt,
         isTotal ? Core{Operation::Halt, type}
                 : raisedAt("Match_failure", type,
                            placeAt(verifier::Place::Kind::Match, offset, "no pattern matches"))});
  }
  if (unsure) {
    const Core kept = variableOf(newVariable(), subject.type);
    subject = let(kept.variable.index, std::move(subject), exposing(kept, kept));
  }
  return {.operation = Operation::Match,
          .type = type,
          .operands = listOf(std::move(subject)),
          .cases = std::move(made)};
}

}  // namespace cinch::ocaml
