// The part of `Lowering` for expressions.
#include <ranges>

#include "integration/languages/ocaml/lowering/lowering.h"

namespace cinch::ocaml {
namespace {

constexpr std::size_t kMostExpressions = 3000000;

/// A division that cannot fail needs no place.
bool dividesByALiteral(const Expr& application) {
  const Expr& head = application[0];
  return head.binder != nullptr && (head.binder->is("/") || head.binder->is("mod")) &&
         application.parts.size() == 3 && application[2].literal &&
         application[2].literal->value.number > 0;
}

/// Of the operation that takes the operands, which may stand under a check of its result.
void markUnordered(verifier::Expression& expression) {
  const auto isAtom = [](const verifier::Expression& operand) {
    return operand.is(verifier::Operation::Constant) || operand.is(verifier::Operation::Variable);
  };
  expression.unordered = std::ranges::count_if(expression.operands, std::not_fn(isAtom)) > 1;
  if (expression.operands.size() == 1) markUnordered(expression.operands[0]);
}

}  // namespace

Lowering::Core Lowering::constant(verifier::Datum value) {
  const verifier::Datum& kept = program_.constants.emplace_back(std::move(value));
  return {.operation = Operation::Constant, .type = kept.type, .constant = &kept};
}

std::vector<Lowering::Core> Lowering::lowerAll(std::span<const Expr> expressions) {
  std::vector<Core> all;
  for (const Expr& expression : expressions) all.push_back(lower(expression));
  return all;
}

Lowering::Core Lowering::lower(const Expr& expression) {
  if (++size_ > kMostExpressions) {
    throw InputError(
        "the program is too large, once each definition has a copy for each of its types",
        site_ ? site_->offset : expression.offset);
  }
  Core made = lowerForm(expression);
  if (unordered_.contains(&expression)) markUnordered(made);
  return made;
}

Lowering::Core Lowering::lowerForm(const Expr& expression) {
  using Form = Expr::Form;
  const Type type = typeOf(expression);
  switch (expression.form) {
    case Form::Constant: {
      verifier::Datum value = expression.literal->value;
      value.type = type;
      return constant(std::move(value));
    }
    case Form::Variable: return lowerVariable(expression);
    case Form::Apply: return lowerApplication(expression);
    case Form::Function: {
      verifier::Function& function = newFunction(type, "fun");
      function.isPart = true;
      fill(function, expression);
      return closureOf(function);
    }
    case Form::Let: {
      Core body = lower(expression[0]);
      for (const Definition& definition : expression.bindings.definitions | std::views::reverse)
        body = defined(definition, std::move(body), false);
      return body;
    }
    case Form::If: {
      Core choice{Operation::If, type, listOf(lower(expression[0]))};
      // The prelude asks how it is being used, and only the branch for that use is a part of it.
      if (const verifier::Datum* known = choice[0].constant;
          known != nullptr && expression.offset > source_.text().size() &&
          expression[0].is(Form::Apply)) {
        const std::size_t taken = known->number != 0 ? 1 : 2;
        return taken < expression.parts.size() ? lower(expression[taken]) : unit();
      }
      for (const Expr& branch : expression.parts | std::views::drop(1))
        choice.operands.push_back(lower(branch));
      if (choice.operands.size() == 2) choice.operands.push_back(unit());
      return choice;
    }
    case Form::Match: return lowerMatch(expression);
    case Form::Tuple: return {Operation::Construct, type, lowerAll(expression.parts)};
    case Form::Constructor:
      return {Operation::Construct,   type, lowerAll(expression.parts), {}, {},
              expression.positions[0]};
    case Form::Array: return {Operation::NewArray, type, lowerAll(expression.parts)};
    case Form::Record: return lowerRecord(expression);
    case Form::Field:
    case Form::SetField: {
      Core field = fieldOf(lower(expression[0]), expression.positions[0]);
      if (expression.is(Form::SetField))
        return {Operation::Write, type, listOf(std::move(field), lower(expression[1]))};
      return field.type->is(Kind::Cell) ? Core{Operation::Read, type, listOf(std::move(field))}
                                        : std::move(field);
    }
    case Form::Sequence: {
      std::vector<Core> steps = lowerAll(expression.parts);
      Core rest = std::move(steps.back());
      for (steps.pop_back(); !steps.empty(); steps.pop_back())
        rest = let(++variableCount_, std::move(steps.back()), std::move(rest));
      return rest;
    }
    case Form::While:
    case Form::For: return lowerLoop(expression);
    case Form::Assert: {
      Core failure = raisedAt(
          "Assert_failure", type,
          placeAt(verifier::Place::Kind::Assertion, expression.offset, "the assertion fails"));
      if (type != unit().type) return failure;
      return {Operation::If, type, listOf(lower(expression[0]), unit(), std::move(failure))};
    }
    default: return lower(expression[0]);
  }
}

Lowering::Core Lowering::lowerApplication(const Expr& application) {
  const Expr& head = application[0];
  const std::span<const Expr> arguments = std::span(application.parts).subspan(1);
  const Type type = typeOf(application);
  if (dividesByALiteral(application)) {
    return {head.binder->is("/") ? Operation::Divide : Operation::Remainder, type,
            lowerAll(arguments)};
  }
  const bool direct = head.is(Expr::Form::Variable) && head.binder->external &&
                      head.binder->arity <= arguments.size();
  const std::size_t taken = direct ? head.binder->arity : 0;
  Core callee =
      direct ? primitive(head, lowerAll(arguments.first(taken)), resultAfter(typeOf(head), taken))
      : head.is(Expr::Form::Variable) ? lowerVariable(head, arguments.data())
                                      : lower(head);
  if (taken == arguments.size()) return callee;
  std::vector<Core> operands = lowerAll(arguments.subspan(taken));
  operands.insert(operands.begin(), std::move(callee));
  return {Operation::Apply, type, std::move(operands)};
}

Lowering::Core Lowering::lowerSubject(const Expr& subject) {
  if (!subject.bare().is(Expr::Form::Tuple)) return lower(subject);
  std::vector<Core> values = lowerAll(subject.bare().parts);
  Core tuple{Operation::Construct, typeOf(subject)};
  const std::size_t first = variableCount_ + 1;
  for (const Core& value : values)
    tuple.operands.push_back(variableOf(++variableCount_, value.type));
  for (std::size_t i = values.size(); i-- > 0;)
    tuple = let(first + i, std::move(values[i]), std::move(tuple));
  return tuple;
}

Lowering::Core Lowering::lowerMatch(const Expr& match) {
  Core subject = match.handlers.empty() ? lowerSubject(match[0]) : lower(match[0]);
  std::vector<verifier::Case> cases = lower(match.cases, subject.type);
  if (cases.empty()) {
    const std::size_t result = ++variableCount_;
    cases.push_back({verifier::bindingOf(result), std::nullopt, variableOf(result, subject.type)});
  }
  Core whole = matched(std::move(subject), std::move(cases), match.offset);
  whole.handlers = lower(match.handlers, program_.exception);
  return whole;
}

/// That of a mutable field is its cell.
Lowering::Core Lowering::fieldOf(Core record, std::size_t position) {
  const Types& fields = record.type->constructors[0].fields;
  const std::size_t number = ++variableCount_;
  verifier::Pattern pattern{verifier::Pattern::Form::Construct,
                            std::vector<verifier::Pattern>(fields.size())};
  pattern.parts[position] = verifier::bindingOf(number);
  return {.operation = Operation::Match,
          .type = fields[position],
          .operands = listOf(std::move(record)),
          .cases = listOf(verifier::Case{std::move(pattern), std::nullopt,
                                         variableOf(number, fields[position])})};
}

/// The fields go in the order of their declaration, whatever order they are written in.
Lowering::Core Lowering::lowerRecord(const Expr& record) {
  const bool copies = record.parts.size() > record.labels.size();
  const std::size_t original = ++variableCount_;
  Core made{Operation::Construct, typeOf(record)};
  for (const Type field : made.type->constructors[0].fields) {
    const std::size_t position = made.operands.size();
    const auto given = std::ranges::find(record.positions, position);
    Core value = given != record.positions.end()
                     ? lower(record[given - record.positions.begin()])
                     : fieldOf(variableOf(original, typeOf(record.parts.back())), position);
    if (value.type->is(Kind::Cell))
      value = {Operation::Read, field->element(), listOf(std::move(value))};
    made.operands.push_back(field->is(Kind::Cell)
                                ? Core{Operation::NewCell, field, listOf(std::move(value))}
                                : std::move(value));
  }
  return copies ? let(original, lower(record.parts.back()), std::move(made)) : std::move(made);
}

///     for i = a to b do body done
///     let first = a in let last = b in
///     let rec loop i = if i <= last then (body; loop (i + 1)) in loop first
Lowering::Core Lowering::lowerLoop(const Expr& loop) {
  const bool counts = loop.is(Expr::Form::For);
  const bool up = loop.name.last == "to";
  const Type nothing = unit().type;
  const Type state = counts ? program_.integer : nothing;
  const auto& [pattern, guard, body] = loop.cases[0];
  const std::size_t counter =
      pattern.binder != nullptr ? variableFor(pattern.binder) : ++variableCount_;
  const std::size_t first = ++variableCount_;
  const std::size_t last = ++variableCount_;
  verifier::Function& function =
      newFunction(types_.function(state, nothing), counts ? "for" : "while");
  function.variable = ++variableCount_;
  function.counts = counts;
  function.parameters = {{pattern.binder != nullptr ? pattern.name.last : "_", state, counter}};
  const auto again = [&](Core next) {
    return Core{Operation::Apply, nothing,
                listOf(variableOf(*function.variable, function.type), std::move(next))};
  };
  Core test = counts ? Core{up ? Operation::AtMost : Operation::AtLeast,
                            types_.plain(Kind::Bool),
                            {variableOf(counter, state), variableOf(last, state)}}
                     : lower(loop[0]);
  Core next = counts ? Core{Operation::Add,
                            state,
                            {variableOf(counter, state), constant({state, up ? 1 : -1})}}
                     : unit();
  const std::size_t effect = ++variableCount_;
  function.body = {
      Operation::If, nothing,
      listOf(std::move(test), let(effect, lower(body), again(std::move(next))), unit())};
  Core start = let(*function.variable, closureOf(function),
                   again(counts ? variableOf(first, state) : unit()));
  return counts ? let(first, lower(loop[0]), let(last, lower(loop[1]), std::move(start)))
                : std::move(start);
}

}  // namespace cinch::ocaml
