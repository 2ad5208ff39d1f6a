// The part of `Lowering` for expressions.
#include <ranges>

#include "integration/languages/ocaml/lowering/lowering.h"

namespace cinch::ocaml {
namespace {

constexpr std::size_t kMostExpressions = 3000000;

/// Of the operation that takes the operands, which may stand under a check of its result.
void markUnordered(verifier::Expression& expression) {
  const auto isAtom = [](const verifier::Expression& operand) {
    return operand.is(verifier::Operation::Constant) || operand.is(verifier::Operation::Variable);
  };
  expression.unordered = std::ranges::count_if(expression.operands, std::not_fn(isAtom)) > 1;
  if (expression.operands.size() == 1) markUnordered(expression.operands[0]);
}

}  // namespace

std::vector<Lowering::Core> Lowering::lowerAll(std::span<const Expr> expressions,
                                               const Types& types) {
  std::vector<Core> all;
  for (const Expr& expression : expressions)
    all.push_back(lower(expression, all.size() < types.size() ? types[all.size()] : nullptr));
  return all;
}

Lowering::Core Lowering::lower(const Expr& expression, Type wanted) {
  if (++size_ > kMostExpressions) {
    throw InputError(
        "the program is too large, once each definition has a copy for each of its types",
        site_ ? site_->offset : expression.offset);
  }
  if (expression.type != nullptr && wanted != nullptr) types_.learn(expression.type, wanted);
  Type own = expression.type != nullptr ? typeOf(expression.type, expression.offset) : wanted;
  if (wanted == nullptr) wanted = own;
  Core made = lowerForm(expression, own, wanted);
  if (unordered_.contains(&expression)) markUnordered(made);
  return wanted == nullptr ? std::move(made) : converted(std::move(made), wanted);
}

/// Both types are null if neither the compiler nor the context gives one.
Lowering::Core Lowering::lowerForm(const Expr& expression, Type own, Type wanted) {
  using Form = Expr::Form;
  const Type built = own == nullptr || types_.areAkin(own, wanted) ? wanted : own;
  switch (expression.form) {
    case Form::Constant: return lowerConstant(expression, own);
    case Form::Variable: return lowerVariable(expression, typeOfName(expression));
    case Form::Apply: return lowerApplication(expression);
    case Form::Function: {
      const bool fits = built != nullptr && built->is(Kind::Function);
      verifier::Function& function =
          newFunction(fits ? built : types_.function(types_.abstract(), types_.abstract()), "fun");
      function.isPart = true;
      fill(function, expression, function.type);
      return closureOf(function);
    }
    case Form::Let:
      return defined(flattened(*expression.block), lower(expression[0], wanted), false);
    case Form::If: return lowerChoice(expression, wanted);
    case Form::Match: return lowerMatch(expression, wanted);
    case Form::Tuple:
      if (expression.parts.empty()) return unit();
      [[fallthrough]];
    case Form::Constructor:
    case Form::Array: return lowerConstruction(expression, built);
    case Form::Record: return lowerRecord(expression, built);
    case Form::Field:
    case Form::SetField: return lowerField(expression, own);
    case Form::Sequence: {
      std::vector<Core> steps =
          lowerAll(std::span(expression.parts).first(expression.parts.size() - 1));
      Core rest = lower(expression.parts.back(), wanted);
      for (Core& step : steps | std::views::reverse)
        rest = let(newVariable(), std::move(step), std::move(rest));
      return rest;
    }
    case Form::While:
    case Form::For: return lowerLoop(expression);
    case Form::Assert: return lowerAssertion(expression, wanted);
    case Form::Unreachable: return {Operation::Halt, wanted};
    case Form::Exposure: return opaque(lowerAll(expression.parts), wanted ? wanted : unit().type);
    default:
      return unknown(
          lowerAll(expression.parts), wanted ? wanted : unit().type, expression.name,
          expression.isTotal ? nullptr : placeOfUnknown(expression.name, expression.offset));
  }
}

Type Lowering::typeOfName(const Expr& name) {
  Ty* type = name.type != nullptr ? name.type : name.binder->type;
  return type != nullptr ? typeOf(type, name.offset) : nullptr;
}

Lowering::Core Lowering::lowerChoice(const Expr& choice, Type wanted) {
  const auto branch = [&](std::size_t index) {
    return index < choice.parts.size() ? lower(choice[index], wanted) : converted(unit(), wanted);
  };
  Core test = lower(choice[0], types_.plain(Kind::Bool));
  // The prelude asks how it is being used, and only the branch for that use is a part of it.
  if (test.constant != nullptr && choice.offset >= kLibraryBase && choice[0].is(Expr::Form::Apply))
    return branch(test.constant->number != 0 ? 1 : 2);
  Core made{Operation::If, wanted, listOf(std::move(test), branch(1))};
  made.operands.push_back(branch(2));
  return made;
}

Lowering::Core Lowering::lowerAssertion(const Expr& assertion, Type wanted) {
  const bool isFalse = assertion[0].literal && assertion[0].literal->value.number == 0;
  const Type type = isFalse ? wanted : unit().type;
  Core failure = assertion.isTotal ? Core{Operation::Halt, type}
                                   : raisedAt("Assert_failure", type,
                                              placeAt(verifier::Place::Kind::Assertion,
                                                      assertion.offset, "the assertion fails"));
  if (isFalse) return failure;
  return {Operation::If, type,
          listOf(lower(assertion[0], types_.plain(Kind::Bool)), unit(), std::move(failure))};
}

Lowering::Core Lowering::required(Core test, const Binder& property) {
  owner_ = property.name;
  const verifier::Place* place =
      placeAt(verifier::Place::Kind::Property, property.offset, "the property is false");
  return {Operation::If, unit().type,
          listOf(std::move(test), unit(), raisedAt("Assert_failure", unit().type, place))};
}

Lowering::Core Lowering::lowerApplication(const Expr& application) {
  const Expr& head = application[0];
  std::span<const Expr> arguments = std::span(application.parts).subspan(1);
  if (isDivisionByALiteral(application)) {
    return {head.binder->is("/") ? Operation::Divide : Operation::Remainder, program_.integer,
            lowerAll(arguments, {program_.integer})};
  }
  const Type type = head.binder != nullptr ? typeOfName(head) : nullptr;
  const Binder* binder = head.binder != nullptr ? &meaningOf(*head.binder, type) : nullptr;
  const Types parameters =
      binder != nullptr && binder->external && (head.showsExternal || binder->arity == 0)
          ? parametersOf(type)
          : Types();
  const std::size_t most = std::min(arguments.size(), parameters.size());
  const std::size_t arity = most > 0 && binder->arity > 0 ? binder->arity : most;
  const std::size_t taken = arity <= most ? arity : 0;
  Core callee = taken > 0 ? primitive(*binder, head, lowerAll(arguments.first(taken), parameters),
                                      resultAfter(type, taken))
                : binder != nullptr ? lowerVariable(head, type, arguments.data())
                                    : lower(head);
  for (arguments = arguments.subspan(taken); !arguments.empty();) {
    if (!callee.type->is(Kind::Function))
      callee = converted(std::move(callee), types_.function(types_.abstract(), types_.abstract()));
    const Types own = parametersOf(callee.type);
    const std::size_t count = std::min(own.size(), arguments.size());
    std::vector<Core> operands = lowerAll(arguments.first(count), own);
    const Type result = resultAfter(callee.type, count);
    operands.insert(operands.begin(), std::move(callee));
    callee = {Operation::Apply, result, std::move(operands)};
    arguments = arguments.subspan(count);
  }
  return callee;
}

Lowering::Core Lowering::lowerSubject(const Expr& subject) {
  Core tuple = lower(subject);
  if (!subject.is(Expr::Form::Tuple) || !tuple.is(Operation::Construct)) return tuple;
  std::vector<Core> values = std::exchange(tuple.operands, {});
  const std::size_t first = variableCount_ + 1;
  for (const Core& value : values) tuple.operands.push_back(variableOf(newVariable(), value.type));
  tuple.unordered = false;
  for (std::size_t i = values.size(); i-- > 0;)
    tuple = let(first + i, std::move(values[i]), std::move(tuple));
  return tuple;
}

Lowering::Core Lowering::lowerMatch(const Expr& match, Type wanted) {
  Core subject = match.cases.empty()      ? lower(match[0], wanted)
                 : match.handlers.empty() ? lowerSubject(match[0])
                                          : lower(match[0]);
  Core whole{Operation::Match, subject.type};
  if (match.cases.empty()) {
    const Core result = variableOf(newVariable(), subject.type);
    whole.operands.push_back(std::move(subject));
    whole.cases.push_back({verifier::bindingOf(result.variable.index), std::nullopt, result});
  } else {
    whole = matched(std::move(subject), match.cases, wanted, match.isTotal, match.offset);
  }
  bool unsure = false;
  whole.handlers = lower(match.handlers, program_.exception, whole.type, unsure);
  // What a handler cannot take apart may be alive.
  for (verifier::Case& handler : unsure ? std::span(whole.handlers) : std::span<verifier::Case>()) {
    const Core exception = variableOf(newVariable(), program_.exception);
    handler.pattern = verifier::bindingOf(exception.variable.index, std::move(handler.pattern));
    handler.body = exposing(exception, std::move(handler.body));
  }
  return whole;
}

///     for i = a to b do body done
///     let first = a in let last = b in
///     let rec loop i = if i <= last then (body; loop (i + 1)) in loop first
Lowering::Core Lowering::lowerLoop(const Expr& loop) {
  const bool counts = loop.is(Expr::Form::For);
  const bool up = loop.name == "to";
  const Type nothing = unit().type;
  const Type state = counts ? program_.integer : nothing;
  const Binder* name = counts ? loop.cases[0].pattern.binder : nullptr;
  const Expr& body = counts ? loop.cases[0].body : loop[1];
  const std::size_t counter = newVariable();
  if (counts) variables_[name] = {counter, state};
  const std::size_t first = newVariable();
  const std::size_t last = newVariable();
  verifier::Function& function =
      newFunction(types_.function(state, nothing), counts ? "for" : "while");
  function.variable = newVariable();
  function.counts = counts;
  function.parameters = {{counts ? name->name : "_", state, counter}};
  const auto again = [&](Core next) {
    return Core{Operation::Apply, nothing,
                listOf(variableOf(*function.variable, function.type), std::move(next))};
  };
  Core test = counts ? Core{up ? Operation::AtMost : Operation::AtLeast,
                            types_.plain(Kind::Bool),
                            {variableOf(counter, state), variableOf(last, state)}}
                     : lower(loop[0], types_.plain(Kind::Bool));
  Core next = counts ? Core{Operation::Add,
                            state,
                            {variableOf(counter, state), constant({state, up ? 1 : -1})}}
                     : unit();
  const std::size_t effect = newVariable();
  function.body = {
      Operation::If, nothing,
      listOf(std::move(test), let(effect, lower(body), again(std::move(next))), unit())};
  Core start = let(*function.variable, closureOf(function),
                   again(counts ? variableOf(first, state) : unit()));
  return counts
             ? let(first, lower(loop[0], state), let(last, lower(loop[1], state), std::move(start)))
             : std::move(start);
}

}  // namespace cinch::ocaml
