// The part of `Lowering` for constants, constructors and records.
#include "integration/languages/ocaml/lowering/lowering.h"

namespace cinch::ocaml {

std::optional<std::size_t> constructorIn(Type type, const std::string& name,
                                         std::optional<std::size_t> extension, std::size_t fields) {
  const std::vector<verifier::Constructor>& all = type->constructors;
  const std::size_t position =
      extension.value_or(std::ranges::find(all, name, &verifier::Constructor::name) - all.begin());
  const bool fits = position < all.size() && all[position].fields.size() == fields &&
                    all[position].labels.empty();
  return fits ? std::optional(position) : std::nullopt;
}

std::optional<std::size_t> fieldIn(Type type, const std::string& label) {
  if (type->constructors.empty()) return std::nullopt;
  const std::vector<std::string>& labels = type->constructors[0].labels;
  const auto found = std::ranges::find(labels, label);
  return found == labels.end() ? std::nullopt : std::optional<std::size_t>(found - labels.begin());
}

Lowering::Core Lowering::constant(verifier::Datum value) {
  const verifier::Datum& kept = program_.constants.emplace_back(std::move(value));
  return {.operation = Operation::Constant, .type = kept.type, .constant = &kept};
}

Lowering::Core Lowering::lowerConstant(const Expr& literal, Type own) {
  auto [kind, value] = *literal.literal;
  value.type = types_.plain(kind == Kind::Data ? Kind::Int : kind);
  if (kind != Kind::Data) return constant(std::move(value));
  if (!own->isProduct() || !fits(value.number, value.type)) return unspecified(own);
  return {Operation::Construct, own, {constant(std::move(value))}};
}

Lowering::Core Lowering::lowerConstruction(const Expr& construction, Type type) {
  const std::size_t count = construction.parts.size();
  if (construction.is(Expr::Form::Array) && type->is(Kind::Array))
    return {Operation::NewArray, type, lowerAll(construction.parts, Types(count, type->element()))};
  const std::optional<std::size_t> position =
      constructorIn(type, construction.name, construction.extension, count);
  if (!position || construction.is(Expr::Form::Array))
    return opaque(lowerAll(construction.parts), type);
  return {.operation = Operation::Construct,
          .type = type,
          .operands = lowerAll(construction.parts, type->constructors[*position].fields),
          .constructor = *position};
}

/// That of a mutable field is its cell.
Lowering::Core Lowering::fieldOf(Core record, std::size_t position) {
  const Types& fields = record.type->constructors[0].fields;
  const std::size_t number = newVariable();
  verifier::Pattern pattern{verifier::Pattern::Form::Construct,
                            std::vector<verifier::Pattern>(fields.size())};
  pattern.parts[position] = verifier::bindingOf(number);
  return {.operation = Operation::Match,
          .type = fields[position],
          .operands = listOf(std::move(record)),
          .cases = listOf(verifier::Case{std::move(pattern), std::nullopt,
                                         variableOf(number, fields[position])})};
}

Lowering::Core Lowering::lowerField(const Expr& access, Type own) {
  Core record = lower(access[0]);
  const std::optional<std::size_t> position = fieldIn(record.type, access.name);
  if (!position) {
    std::vector<Core> operands = lowerAll(std::span(access.parts).subspan(1));
    operands.insert(operands.begin(), std::move(record));
    return unknown(std::move(operands), own, "the field " + access.name);
  }
  Core field = fieldOf(std::move(record), *position);
  if (!field.type->is(Kind::Cell)) return field;
  const Type content = field.type->element();
  if (access.is(Expr::Form::Field)) return {Operation::Read, content, listOf(std::move(field))};
  return {Operation::Write, unit().type, listOf(std::move(field), lower(access[1], content))};
}

/// The fields go in the order of their declaration, whatever order they are written in.
Lowering::Core Lowering::lowerRecord(const Expr& record, Type type) {
  const bool copies = record.parts.size() > record.labels.size();
  std::vector<Core> operands = lowerAll(std::span(record.parts).subspan(record.labels.size()));
  if (!fieldIn(type, record.labels[0]) || (copies && !types_.areAkin(operands[0].type, type))) {
    for (Core& value : lowerAll(std::span(record.parts).first(record.labels.size())))
      operands.push_back(std::move(value));
    return opaque(std::move(operands), type);
  }
  const std::size_t original = newVariable();
  Core made{Operation::Construct, type};
  for (const Type field : type->constructors[0].fields) {
    const std::size_t position = made.operands.size();
    const Type content = field->is(Kind::Cell) ? field->element() : field;
    const auto given = std::ranges::find(record.labels, type->constructors[0].labels[position]);
    Core value = given != record.labels.end()
                     ? lower(record[given - record.labels.begin()], content)
                     : fieldOf(variableOf(original, operands[0].type), position);
    if (const Type cell = value.type; cell->is(Kind::Cell))
      value = {Operation::Read, cell->element(), listOf(std::move(value))};
    value = converted(std::move(value), content);
    made.operands.push_back(field->is(Kind::Cell)
                                ? Core{Operation::NewCell, field, listOf(std::move(value))}
                                : std::move(value));
  }
  return copies ? let(original, std::move(operands[0]), std::move(made)) : std::move(made);
}

}  // namespace cinch::ocaml
