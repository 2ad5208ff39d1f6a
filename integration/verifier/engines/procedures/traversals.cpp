// Expressions on lists.
#include <algorithm>
#include <ranges>

#include "integration/verifier/engines/procedures/encoder.h"

namespace cinch::verifier::conditions {
namespace {

using Role = Procedure::Role;

ListFunction functionOf(Operation operation) {
  static const std::map<Operation, ListFunction> functions{
      {Operation::Fill, ListFunction::Fill},       {Operation::Range, ListFunction::Range},
      {Operation::SomeOf, ListFunction::SomeOf},   {Operation::AllOf, ListFunction::AllOf},
      {Operation::IndexOf, ListFunction::IndexOf}, {Operation::CountIf, ListFunction::CountIf},
      {Operation::Map, ListFunction::Map},         {Operation::Filter, ListFunction::Filter}};
  return functions.at(operation);
}

/// Whether a traversal goes on past an element on which its lambda gave `image`.
z3::expr goesOn(ListFunction function, const z3::expr& image) {
  if (function == ListFunction::AllOf) return image;
  const bool searches = function == ListFunction::SomeOf || function == ListFunction::IndexOf;
  return searches ? negated(image) : image.ctx().bool_val(true);
}

}  // namespace

z3::expr Encoder::onList(const Cursor& cursor, const Expression& expression,
                         const Symbolics& operands) {
  if (expression.operation >= Operation::SomeOf) {
    const bool folds = expression.is(Operation::Reduce);
    return valid(
        cursor, Step::Kind::Know, expression.type,
        folds ? reduce(cursor, expression, operands) : traverse(cursor, expression, operands));
  }
  const Exprs terms = termsOf(operands);
  const Type type = expression.type;
  const auto known = [&](const z3::expr& term) {
    return valid(cursor, Step::Kind::Hint, type, evaluated(cursor, term));
  };
  switch (expression.operation) {
    case Operation::NewArray: {
      const z3::sort sort = sorts_.of(type);
      z3::expr list = lists_.nil(sort);
      for (const z3::expr& element : terms | std::views::reverse) list = lists_.cons(element, list);
      return list;
    }
    case Operation::Fill:
    case Operation::Range:
      return known(lists_.call(functionOf(expression.operation), sorts_.of(type), terms));
    case Operation::Concat: return known(lists_.append(terms[0], terms[1]));
    case Operation::Length:
      return valid(cursor, Step::Kind::Know, type, evaluated(cursor, lists_.size(terms[0])));
    case Operation::Slice:
      return valid(cursor, Step::Kind::Hint, type, slice(cursor, expression.place, terms));
    case Operation::Read:
    case Operation::Get:
      if (expression.place != nullptr) {
        const z3::expr size = evaluated(cursor, lists_.size(terms[0]));
        cursor.add(Step::Kind::Check,
                   both(lists_.atMost(context_.int_val(0), terms[1]), lists_.less(terms[1], size)),
                   expression.place);
      }
      return known(lists_.get(terms[0], terms[1]));
    default:
      return valid(cursor, Step::Kind::Know, type,
                   evaluated(cursor, lists_.call(ListFunction::Sum, terms[0].get_sort(), terms)));
  }
}

/// Adds the call, if `term` is one of a function on lists that takes no lambda.
z3::expr Encoder::evaluated(const Cursor& cursor, const z3::expr& term) {
  const Lists::Symbol* symbol = lists_.symbolOf(term);
  if (symbol == nullptr || symbol->functor) return term;
  const Procedure*& known = library_[term.decl().id()];
  if (known == nullptr) {
    const Definition& definition = *encoding_.definitions.find(term);
    Procedure& procedure =
        encoding_.procedures.emplace_back(Procedure{Role::Library,
                                                    term.decl().name().str(),
                                                    argumentsOf(definition.head),
                                                    {{}, {}, definition.head, definition.body}});
    known = &procedure;
    const std::function<void(const Cursor&, const z3::expr&)> addCalls = [&](const Cursor& inner,
                                                                             const z3::expr& part) {
      if (part.is_ite()) {
        addCalls(inner.under(part.arg(0)), part.arg(1));
        return addCalls(inner.under(negated(part.arg(0))), part.arg(2));
      }
      for (const z3::expr& argument : argumentsOf(part)) addCalls(inner, argument);
      evaluated(inner, part);
    };
    addCalls(cursorIn(procedure), definition.body);
  }
  return cursor.call(Step::Kind::Call, *known, argumentsOf(term));
}

z3::expr Encoder::slice(const Cursor& cursor, const Place* place, const Exprs& operands) {
  const z3::expr& list = operands[0];
  const z3::expr& first = operands[1];
  const z3::expr& end = operands[2];
  const z3::expr size = evaluated(cursor, lists_.size(list));
  cursor.add(Step::Kind::Check,
             both(lists_.atMost(context_.int_val(0), first),
                  both(lists_.atMost(first, end), lists_.atMost(end, size))),
             place);
  z3::expr rest = evaluated(cursor, lists_.drop(first, list));
  if (z3::eq(end, size)) return rest;
  return evaluated(cursor, lists_.call(ListFunction::Take, list.get_sort(),
                                       {valueOf(first) == 0 ? end : end - first, rest}));
}

/// The traversal with `turn` as its lambda. It has the same parameters, but for the list in the
/// place of the element, which is the last.
const Procedure& Encoder::loopOf(ListFunction function, const Procedure& turn, const z3::sort& list,
                                 const z3::sort& range) {
  const Procedure*& known = loops_[{function, &turn, list.id()}];
  if (known != nullptr) return *known;
  Exprs parameters = turn.parameters;
  const z3::expr rest = context_.constant("the list", list);
  parameters.back() = rest;
  const bool folds = function == ListFunction::Reduce;
  const auto accumulator = folds ? std::optional(parameters[parameters.size() - 2]) : std::nullopt;
  const z3::expr result =
      lists_.traverse(function, rest, turn.body.result, turn.parameters.back(), accumulator, range);
  Procedure& loop = encoding_.procedures.emplace_back(
      Procedure{Role::Library,
                result.decl().name().str(),
                parameters,
                {{}, {}, result, encoding_.definitions.find(result)->at(result)}});
  known = &loop;
  const Cursor cursor = cursorIn(loop).under(lists_.isCons(rest));
  parameters.back() = lists_.head(rest);
  const z3::expr image = cursor.call(Step::Kind::Call, turn, parameters);
  parameters.back() = lists_.tail(rest);
  if (folds) parameters[parameters.size() - 2] = image;
  cursor.under(goesOn(function, image)).call(Step::Kind::Call, loop, parameters);
  return loop;
}

const Procedure& Encoder::turnOf(const Closure& closure, std::size_t arity) {
  if (closure.arguments.size() + arity != closure.function->parameters.size())
    throw Unencodable("a traversal makes functions");
  return procedureOf(closure);
}

Procedure& Encoder::openVisit(const Cursor& cursor) {
  const z3::expr nothing = context_.bool_val(true);
  Procedure& visit = encoding_.procedures.emplace_back(Procedure{
      Role::Visit, cursor.procedure.name, cursor.procedure.parameters, {{}, {}, nothing, nothing}});
  cursor.call(Step::Kind::Visit, visit, visit.parameters);
  return visit;
}

z3::expr Encoder::traverse(const Cursor& cursor, const Expression& expression,
                           const Symbolics& operands) {
  const ListFunction function = functionOf(expression.operation);
  const z3::expr& list = operands[0].term();
  const Procedure& turn = turnOf(*operands[1].closure, 1);
  const bool idle = std::ranges::none_of(
      turn.body.steps, [](const Step& step) { return step.kind < Step::Kind::Know; });
  if (function == ListFunction::Map && idle && z3::eq(turn.body.result, turn.parameters.back())) {
    return list;
  }
  const z3::expr position = context_.int_const("the position");
  const z3::expr element = lists_.get(list, position);
  const z3::expr inRange = 0 <= position && position < lists_.size(list);
  const Exprs arguments = joined(operands[1].terms, {element});
  Procedure& visit = openVisit(cursor);
  visit.locals = {position};
  const Cursor inner = cursorIn(visit);
  inner.add(Step::Kind::Restrict, inRange);
  valid(inner, Step::Kind::Know, expression[0].type->element(), element);
  inner.call(Step::Kind::Call, turn, arguments);
  const Procedure& loop = loopOf(function, turn, list.get_sort(), sorts_.of(expression.type));
  const z3::expr result = cursor.call(Step::Kind::Call, loop, joined(operands[1].terms, {list}));
  if (function == ListFunction::IndexOf) return result;
  // If it went on to the end, then every turn went well.
  Exprs facts;
  for (const Step& step : turn.at(arguments).steps) {
    if (step.is(Step::Kind::Check) || step.is(Step::Kind::Know) || step.is(Step::Kind::Screen)) {
      facts.push_back(step.fact());
    }
  }
  if (!facts.empty()) {
    cursor.steps.push_back({Step::Kind::Each,
                            both(cursor.guard, goesOn(function, result)),
                            implied(inRange, allOf(context_, facts)),
                            nullptr,
                            {position, element}});
  }
  return result;
}

/// If `earlier` steps made `list` by a map, then its lambda returned the element at `position`.
void Encoder::recallImage(const Cursor& cursor, std::span<const Step> earlier, const z3::expr& list,
                          const z3::expr& position) {
  const Lists::Symbol* symbol = lists_.symbolOf(list);
  if (symbol == nullptr || symbol->function != ListFunction::Map) return;
  const auto map = std::ranges::find_if(earlier, [&](const Step& step) {
    return step.is(Step::Kind::Call) && step.callee->is(Role::Library) &&
           z3::eq(step.callee->resultAt(step.arguments), list);
  });
  if (map == earlier.end()) return;
  Exprs arguments = map->arguments;
  arguments.back() = lists_.get(arguments.back(), position);
  cursor.under(map->guard)
      .call(Step::Kind::Recall, *map->callee->body.steps.front().callee, arguments);
}

z3::expr Encoder::reduce(const Cursor& cursor, const Expression& expression,
                         const Symbolics& operands) {
  const z3::expr& list = operands[0].term();
  const z3::expr& start = operands[2].term();
  const Exprs& captured = operands[1].terms;
  const Procedure& turn = turnOf(*operands[1].closure, 2);
  const Procedure& loop = loopOf(ListFunction::Reduce, turn, list.get_sort(), start.get_sort());
  const z3::expr prefix = context_.constant("the prefix", list.get_sort());
  const z3::expr suffix = context_.constant("the suffix", list.get_sort());
  const z3::expr element = context_.constant("the element", turn.parameters.back().get_sort());
  const z3::expr accumulator = context_.constant("the accumulator", start.get_sort());
  const std::size_t index = cursor.steps.size();
  Procedure& visit = openVisit(cursor);
  visit.locals = {prefix, element, suffix, accumulator};
  const Cursor inner = cursorIn(visit);
  inner.add(Step::Kind::Know, accumulator == loop.resultAt(joined(captured, {start, prefix})));
  inner.add(Step::Kind::Hint, list == lists_.append(prefix, lists_.cons(element, suffix)));
  inner.add(Step::Kind::Hint, lists_.get(list, lists_.size(prefix)) == element);
  recallImage(inner, cursor.steps, list, lists_.size(prefix));
  valid(inner, Step::Kind::Know, expression[0].type->element(), element);
  valid(inner, Step::Kind::Know, expression[0].type, prefix);
  valid(inner, Step::Kind::Know, expression.type, accumulator);
  const z3::expr next =
      inner.call(Step::Kind::Call, turn, joined(captured, {accumulator, element}));
  const z3::expr result = cursor.call(Step::Kind::Call, loop, joined(captured, {start, list}));
  cursor.steps.push_back({Step::Kind::Know, cursor.guard, context_.bool_val(true)});
  encoding_.folds.push_back(
      {&cursor.procedure, index, &visit, list, start, result, prefix, element, accumulator, next});
  return result;
}

}  // namespace cinch::verifier::conditions
