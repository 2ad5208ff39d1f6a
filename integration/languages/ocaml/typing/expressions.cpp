// The part of `Typer` for expressions.
#include <numeric>

#include "integration/languages/ocaml/typing/constructors.h"
#include "integration/languages/ocaml/typing/formats.h"

namespace cinch::ocaml {

void Typer::require(Ty* found, Ty* expected, std::size_t offset, bool inPattern) {
  unifier_.offset = offset;
  const Unifier::Clash clash = unifier_.unify(found, expected);
  if (clash == Unifier::Clash::None) return;
  TypeWriter write;
  const std::string own = write(found);
  const std::string other = write(expected);
  throw InputError(
      (inPattern
           ? fmt::format("this pattern matches values of type {}, but a pattern was expected which "
                         "matches values of type {}",
                         own, other)
           : fmt::format("this expression has type {}, but an expression was expected of type {}",
                         own, other)) +
          (clash == Unifier::Clash::Cyclic ? "; a type cannot occur inside itself" : ""),
      offset);
}

Ty* Typer::inferred(Expr& expression) {
  check(expression, unifier_.variable());
  return expression.type;
}

void Typer::check(Expr& expression, Ty* expected) {
  using Form = Expr::Form;
  using verifier::Kind;
  expression.type = expected;
  std::vector<Expr>& parts = expression.parts;
  const std::size_t mark = scope_.mark();
  const auto has = [&](Ty* type) {
    require(type, expected, expression.offset);
    return type;
  };
  const auto checkParts = [&](const std::vector<Ty*>& types) {
    for (std::size_t i = 0; i < parts.size(); ++i)
      check(parts[i], types[std::min(i, types.size() - 1)]);
  };
  switch (expression.form) {
    case Form::Constant: has(plain(expression.literal->kind)); break;
    case Form::Variable: checkVariable(expression, expected); break;
    case Form::Apply: checkApplication(expression, expected); break;
    case Form::Function: {
      const Ty* arrow = has(unifier_.arrow(unifier_.variable(), unifier_.variable()));
      check(expression.cases, arrow->parts[0], arrow->parts[1]);
      break;
    }
    case Form::Let:
      bind(expression.bindings);
      checkParts({expected});
      break;
    case Form::Open:
      scope_.open(expression.name);
      checkParts({expected});
      break;
    case Form::If:
      checkParts({plain(Kind::Bool), parts.size() == 3 ? expected : unifier_.tuple({})});
      has(parts[1].type);
      break;
    case Form::Match:
      check(parts[0], expression.cases.empty() ? expected : unifier_.variable());
      check(expression.cases, parts[0].type, expected);
      check(expression.handlers, unifier_.named(*exceptions_), expected);
      break;
    case Form::Tuple:
      checkParts(has(unifier_.tuple(unifier_.variables(parts.size())))->parts);
      break;
    case Form::Array: checkParts(has(freshInstanceOf(*primitives_.at(Kind::Array)))->parts); break;
    case Form::Constructor: {
      const auto [position, fields] = constructorIn(expression, expected);
      expression.positions = {position};
      checkParts(fields);
      break;
    }
    case Form::Record: checkRecord(expression, expected); break;
    case Form::Field:
    case Form::SetField: checkField(expression, expected); break;
    case Form::Sequence:
      for (Expr& part : parts) check(part, &part == &parts.back() ? expected : unifier_.variable());
      break;
    case Form::While:
    case Form::For:
      checkParts({plain(expression.is(Form::For) ? Kind::Int : Kind::Bool)});
      check(expression.cases, plain(Kind::Int), unifier_.variable());
      has(unifier_.tuple({}));
      break;
    case Form::Assert:
      checkParts({plain(Kind::Bool)});
      if (!parts[0].is(Form::Constant) || parts[0].literal->value.number != 0)
        has(unifier_.tuple({}));
      break;
    case Form::Annotated: checkParts({typeOf(*expression.annotation)}); has(parts[0].type);
  }
  scope_.rewind(mark);
}

void Typer::checkVariable(Expr& variable, Ty* expected) {
  const Binder* binder = variable.binder = scope_.find(Space::Value, variable.name).binder;
  if (binder == nullptr)
    throw InputError("Cinch does not read a 'let rec' of values that are not functions",
                     variable.offset);
  if (isFormatter(*binder))
    throw InputError("Cinch reads " + variable.name.text() + " only with a literal format",
                     variable.offset);
  require(instantiated(*binder, variable.instance), expected, variable.offset);
  if (binder->original != nullptr) {
    binder = variable.binder = binder->original;
    require(instantiated(*binder, variable.instance), expected, variable.offset);
  }
  const Definition* definition = variable.definition = binder->definition;
  sawPlace_ = sawPlace_ || binder->primitive == "%raise" ||
              binder->primitive.ends_with("checked") ||
              (definition != nullptr && definition->hasPlaces);
}

Ty* Typer::instantiated(const Binder& binder, std::vector<Ty*>& instance) {
  const std::vector<Ty*>& generics =
      binder.definition != nullptr ? binder.definition->generics : binder.generics;
  instance = unifier_.variables(generics.size());
  for (std::size_t i = 0; i < generics.size(); ++i) instance[i]->inspected = generics[i]->inspected;
  return unifier_.substituted(binder.type, generics, instance);
}

void Typer::checkApplication(Expr& application, Ty* expected) {
  std::vector<Expr>& parts = application.parts;
  if (parts[0].is(Expr::Form::Variable) && parts[1].literal &&
      parts[1].literal->kind == verifier::Kind::String) {
    if (const Binder* binder = scope_.find(Space::Value, parts[0].name).binder;
        binder != nullptr && isFormatter(*binder)) {
      parts[0] = formatted(*binder, parts[1]);
      parts.erase(parts.begin() + 1);
    }
  }
  Ty* rest = inferred(parts[0]);
  std::vector<Ty*> parameters;
  for (std::size_t i = 1; i < parts.size(); ++i) {
    Ty* arrow = unifier_.arrow(unifier_.variable(), unifier_.variable());
    if (unifier_.unify(rest, arrow) != Unifier::Clash::None) {
      throw InputError(
          fmt::format(
              fmt::runtime(
                  i == 1
                      ? "this expression has type {}; it is not a function, and cannot be applied"
                      : "this function has type {}; it is applied to too many arguments, so a ';' "
                        "may be missing"),
              TypeWriter()(parts[0].type)),
          parts[0].offset);
    }
    parameters.push_back(arrow->parts[0]);
    rest = arrow->parts[1];
  }
  for (std::size_t i = 1; i < parts.size(); ++i) check(parts[i], parameters[i - 1]);
  require(rest, expected, application.offset);
}

Ty* Typer::freshInstanceOf(const Declaration& declaration) {
  return unifier_.named(declaration, unifier_.variables(declaration.parameters.size()));
}

std::vector<Ty*> Typer::typesOf(Ty* instance, std::size_t member) {
  const Declaration& declaration = *instance->declaration;
  std::vector<Ty*> types = declaration.members[member].types;
  for (Ty*& type : types)
    type = unifier_.substituted(type, declaration.parameters, instance->parts);
  return types;
}

Entry Typer::memberFor(Space space, const Name& name, Ty* expected) const {
  const Declaration* known = actual(expected)->declaration;
  if (known != nullptr && known != exceptions_ && known->isRecord == (space == Space::Field)) {
    if (const auto position = known->positionOf(name.last))
      return {space, name.last, nullptr, known, *position};
  }
  if (known != exceptions_) return scope_.find(space, name);
  for (const Entry& entry : scope_.candidatesFor(space, name)) {
    if (entry.declaration == known) return entry;
  }
  return scope_.find(space, name);
}

/// The latest that has these fields, and if `all` no others.
const Declaration& Typer::recordWith(const std::vector<Name>& labels, Ty* expected,
                                     bool all) const {
  const auto qualified =
      std::ranges::find_if(labels, [](const Name& label) { return !label.modules.empty(); });
  const Name& telling = qualified == labels.end() ? labels[0] : *qualified;
  const Declaration& usual = *memberFor(Space::Field, telling, expected).declaration;
  for (const Entry& entry : &usual == actual(expected)->declaration
                                ? Entries()
                                : scope_.candidatesFor(Space::Field, telling)) {
    const Declaration& record = *entry.declaration;
    const auto has = [&](const Name& label) { return record.positionOf(label.last).has_value(); };
    if (std::ranges::all_of(labels, has) && (!all || record.members.size() == labels.size()))
      return record;
  }
  return usual;
}

std::vector<std::size_t> Typer::positionsOf(const std::vector<Name>& labels,
                                            const Declaration& record) const {
  std::vector<std::size_t> positions;
  for (const Name& label : labels) {
    const std::optional<std::size_t> position = record.positionOf(label.last);
    if (!position)
      throw InputError(fmt::format("the type {} has no field {}", record.name, label.last),
                       label.offset);
    if (std::ranges::count(positions, *position) > 0)
      throw InputError("the field " + label.last + " is given several times", label.offset);
    positions.push_back(*position);
  }
  return positions;
}

void Typer::checkRecord(Expr& record, Ty* expected) {
  const bool copies = record.parts.size() > record.labels.size();
  Ty* known = copies ? inferred(record.parts.back()) : expected;
  if (actual(expected)->declaration != nullptr) known = expected;
  const Declaration& declaration = recordWith(record.labels, known, !copies);
  Ty* own = freshInstanceOf(declaration);
  Ty* original = freshInstanceOf(declaration);
  require(own, expected, record.offset);
  if (copies) require(record.parts.back().type, original, record.parts.back().offset);
  record.positions = positionsOf(record.labels, declaration);
  for (std::size_t field = 0; field < declaration.members.size(); ++field) {
    const auto given = std::ranges::find(record.positions, field);
    if (given != record.positions.end()) {
      check(record.parts[given - record.positions.begin()], typesOf(own, field)[0]);
    } else if (copies) {
      require(typesOf(original, field)[0], typesOf(own, field)[0], record.offset);
    } else {
      throw InputError(
          "the field " + declaration.members[field].name + " of this record is not defined",
          record.offset);
    }
  }
}

void Typer::checkField(Expr& access, Ty* expected) {
  const Entry field = memberFor(Space::Field, access.name, inferred(access.parts[0]));
  Ty* record = freshInstanceOf(*field.declaration);
  require(access[0].type, record, access[0].offset);
  access.positions = {field.position};
  Ty* content = typesOf(record, field.position)[0];
  if (access.is(Expr::Form::Field)) return require(content, expected, access.offset);
  if (!field.declaration->members[field.position].isMutable) {
    throw InputError("the record field " + access.name.last + " is not mutable",
                     access.name.offset);
  }
  check(access.parts[1], content);
  require(unifier_.tuple({}), expected, access.offset);
}

}  // namespace cinch::ocaml
