// Expressions, but for those on lists.
#include <algorithm>
#include <ranges>
#include <utility>

#include "integration/verifier/driver/budget.h"
#include "integration/verifier/engines/procedures/encoder.h"

namespace cinch::verifier::conditions {
namespace {

/// Whether `argument` is a field of a variable, at any depth, that `condition` says nothing of.
bool descendsRegardless(z3::expr argument, const z3::expr& condition) {
  if (!applies(argument, Z3_OP_DT_ACCESSOR)) return false;
  while (applies(argument, Z3_OP_DT_ACCESSOR)) argument = argument.arg(0);
  return isVariable(argument) && !occursIn(argument, condition);
}

bool endsTheRun(const Expression& raise, const Program& program) {
  return raise[0].is(Operation::Construct) && !program.survives(raise[0].constructor);
}

/// Whether `pattern` is sure to match `exception`, and binds nothing.
bool takes(const Pattern& pattern, const Expression& exception) {
  using enum Pattern::Form;
  return exception.is(Operation::Construct) && pattern.form == Construct &&
         pattern.constructor == exception.constructor &&
         std::ranges::all_of(pattern.parts, [](const Pattern& part) { return part.form == Any; });
}

/// Whether it does nothing but test its condition, which is then what a proof has to show.
bool isAssertion(const Expression& choice, const Program& program) {
  const Place* place = choice[2].place;
  return choice[2].is(Operation::Raise) && place != nullptr &&
         (place->kind == Place::Kind::Assertion || place->kind == Place::Kind::Property) &&
         choice[1].is(Operation::Construct) && choice[1].operands.empty() &&
         endsTheRun(choice[2], program);
}

/// The tests of physical equality on data that `test` is a conjunction of. None if it is no such.
std::vector<const Expression*> sharingTestsIn(const Expression& test) {
  if (test.is(Operation::Identical) && test[0].type->kind > Kind::Char) return {&test};
  if (!test.is(Operation::If) || test[2].constant == nullptr || test[2].constant->number != 0)
    return {};
  std::vector<const Expression*> first = sharingTestsIn(test[0]);
  const std::vector<const Expression*> second = sharingTestsIn(test[1]);
  if (first.empty() || second.empty()) return {};
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

bool onlyBuilds(const Expression& code) {
  return code.operation <= Operation::Variable ||
         (code.is(Operation::Construct) && code.place == nullptr &&
          std::ranges::all_of(code.operands, onlyBuilds));
}

}  // namespace

/// Two values that are one and the same are equal. So the test makes no difference, if it only
/// spares the building of a value that is there already:
///
///     match t with Node (l, x, r) -> if l' == l then t else Node (l', x, r)
Encoder::Symbolic Encoder::eitherWay(Cursor& cursor, const Expression& choice) {
  constexpr double kSteps = 20000;
  const std::vector<const Expression*> tests = sharingTestsIn(choice[0]);
  const auto isPlain = [](const Expression* test) {
    return std::ranges::all_of(test->operands, onlyBuilds);
  };
  if (onlyBuilds(choice[1]) && onlyBuilds(choice[2]) && std::ranges::all_of(tests, isPlain)) {
    sorts_.of(choice.type);
    z3::solver solver = solverWith(context_, Arithmetic::Simplex);
    for (const Expression* test : tests) {
      sorts_.of((*test)[0].type);
      solver.add(encode(cursor, (*test)[0]).term() == encode(cursor, (*test)[1]).term());
    }
    Symbolic built = encode(cursor, choice[2]);
    solver.add(cursor.guard && encode(cursor, choice[1]).term() != built.term());
    if (Budget(0, kSteps, Clock::time_point::max()).check(solver, z3::expr_vector(context_), 0) ==
        z3::unsat)
      return built;
  }
  throw Unencodable("it depends on whether two values are one and the same");
}

z3::expr Encoder::anyValue(Type type) {
  // A type with no value, such as that of a tuple with an `error` in it, still has a sort.
  const z3::sort sort = sorts_.of(type);
  const std::optional<Datum> simplest = simplestDatum(type);
  return simplest ? sorts_.constant(*simplest) : z3::model(context_).eval(fresh("any", sort), true);
}

Encoder::Symbolic Encoder::load(const Cursor& cursor, const Address& address) {
  if (address.space == Address::Space::Member)
    return closureOf(*cursor.function->group->members[address.index], cursor.captured);
  Symbolic value =
      (address.space == Address::Space::Local ? cursor.slots : cursor.captured)[address.index];
  value.fixed = false;
  return value;
}

Encoder::Symbolic Encoder::encode(Cursor& cursor, const Expression& expression) {
  const auto part = [&](std::size_t index) {
    return [&, index] { return encode(cursor, expression[index]); };
  };
  switch (expression.operation) {
    case Operation::Constant: return {{sorts_.constant(*expression.constant)}};
    case Operation::Variable: return load(cursor, expression.variable);
    case Operation::Argument: return {{arguments_[expression.constructor]}};
    case Operation::Skipped: return {};
    case Operation::Closure: {
      Symbolics captured;
      for (const Address& address : expression.function->group->captures) {
        Symbolic& value = captured.emplace_back(load(cursor, address));
        value.fixed = !value.closure && !value.terms.empty() && expression.function->global &&
                      isOver({}, value.term());
      }
      return closureOf(*expression.function, std::move(captured));
    }
    case Operation::Entry: return encode(cursor, expression[cursor.procedure.entry]);
    case Operation::Versions:
      return encode(
          cursor,
          expression[expression.operands.size() > kListVersion ? kListVersion : kExactVersion]);
    case Operation::Let:
      cursor.slots[expression.variable.index] = encode(cursor, expression[0]);
      return encode(cursor, expression[1]);
    case Operation::If: {
      if (!sharingTestsIn(expression[0]).empty()) return eitherWay(cursor, expression);
      const z3::expr condition = encode(cursor, expression[0]).term();
      if (!isAssertion(expression, encoding_.program))
        return branch(cursor, condition, part(1), part(2));
      cursor.add(Step::Kind::Check, condition, expression[2].place);
      return encode(cursor, expression[1]);
    }
    case Operation::Match: return attempt(cursor, expression);
    case Operation::Raise:
    case Operation::Fail:
    case Operation::Halt: return end(cursor, expression);
    default: break;
  }
  if (expression.unordered) throw Unencodable("the order of some operands is not fixed");
  Symbolics operands(strictOperandsOf(expression));
  for (std::size_t i = 0; i < operands.size(); ++i) {
    const std::size_t next = encoding_.program.leftToRight ? i : operands.size() - 1 - i;
    operands[next] = encode(cursor, expression[next]);
  }
  Symbolic result;
  if (expression.is(Operation::Apply)) {
    Closure callee = *operands[0].closure;
    if (expression.function != nullptr) callee.function = expression.function;
    result = apply(cursor, expression, std::move(callee), std::span(operands).subspan(1));
  } else {
    // Only a traversal takes a function.
    for (std::size_t i = 0; i < operands.size() && expression.operation < Operation::SomeOf; ++i)
      sorts_.of(expression[i].type);
    result = {{operate(cursor, expression, operands)}};
  }
  result.fails = result.fails || std::ranges::any_of(operands, &Symbolic::fails);
  return result;
}

/// An exception that nothing can catch ends the run, as an error does.
Encoder::Symbolic Encoder::end(Cursor& cursor, const Expression& expression) {
  if (expression.is(Operation::Raise)) {
    const bool caught = cursor.handler != nullptr && takes(cursor.handler->pattern, expression[0]);
    if (!caught && !endsTheRun(expression, encoding_.program))
      throw Unencodable("it catches what a call raises");
    for (const Expression& field : expression[0].operands | std::views::reverse) {
      if (!field.is(Operation::Constant)) encode(cursor, field);
    }
    if (caught) {
      cursor.handler->raised =
          either(cursor.handler->raised, std::exchange(cursor.guard, context_.bool_val(false)));
      return {{anyValue(expression.type)}, nullptr, true};
    }
  }
  cursor.add(expression.place != nullptr ? Step::Kind::Check : Step::Kind::Restrict,
             context_.bool_val(false), expression.place);
  return {{anyValue(expression.type)}, nullptr, true};
}

/// Whether a recursive call since `firstStep` might not descend without `condition`.
bool Encoder::needsGuard(const Cursor& cursor, std::size_t firstStep,
                         const z3::expr& condition) const {
  if (!cursor.function->recursive) return false;
  return std::ranges::any_of(std::span(cursor.steps).subspan(firstStep), [&](const Step& step) {
    const bool recurses = step.is(Step::Kind::Call) && step.callee->source != nullptr &&
                          step.callee->source->group == cursor.function->group &&
                          step.callee->source->component == cursor.function->component;
    return recurses && std::ranges::none_of(step.arguments, [&](const z3::expr& argument) {
             return descendsRegardless(argument, condition);
           });
  });
}

/// A branch that fails has no value, so the other stands for both, unless that would let the
/// recursion run on.
Encoder::Symbolic Encoder::branch(Cursor& cursor, const z3::expr& condition,
                                  const std::function<Symbolic()>& positive,
                                  const std::function<Symbolic()>& negative) {
  const z3::expr outer = cursor.guard;
  const std::size_t firstStep = cursor.steps.size();
  cursor.guard = both(outer, condition);
  Symbolic yes = positive();
  cursor.guard = both(outer, negated(condition));
  Symbolic no = negative();
  cursor.guard = cursor.handler == nullptr ? outer : both(outer, negated(cursor.handler->raised));
  if ((yes.fails || no.fails) && !needsGuard(cursor, firstStep, condition)) {
    return yes.fails ? std::move(no) : std::move(yes);
  }
  if (yes.closure || no.closure) throw Unencodable("it chooses between functions");
  return {{choose(condition, yes.term(), no.term())}};
}

z3::expr Encoder::computed(const Cursor& cursor, const Numbers::Computed& result) {
  cursor.add(Step::Kind::Restrict, result.fact);
  return result.value;
}

z3::expr Encoder::operate(const Cursor& cursor, const Expression& expression,
                          const Symbolics& operands) {
  using enum Operation;
  const Type type = expression.type;
  const Numbers& numbers = encoding_.numbers;
  const auto term = [&](std::size_t index) { return operands[index].term(); };
  switch (expression.operation) {
    case Not: return negated(term(0));
    case Add:
    case Subtract:
    case Multiply:
    case Divide:
    case Remainder:
      return computed(cursor, numbers.compute(expression.operation, type, term(0), term(1)));
    case Convert: return computed(cursor, numbers.cast(term(0), expression[0].type, type));
    // A limit is a place here, so what is proved holds only if the limits are proved too.
    case Wrap:
    case Fit:
      cursor.add(Step::Kind::Check,
                 both(numbers.hasSign(type, term(0)), numbers.hasWidth(type, term(0))),
                 expression.place);
      return term(0);
    case Limit:
      cursor.add(Step::Kind::Check, negated(term(0)), expression.place);
      return context_.bool_val(false);
    case Assume: cursor.add(Step::Kind::Restrict, term(0)); return anyValue(type);
    case Recast: return term(0);
    case Narrow: return valid(cursor, Step::Kind::Hint, type, term(0));
    case Construct: return construct(cursor, expression, operands);
    case Choose:
      return valid(cursor, Step::Kind::Screen, type,
                   encoding_.chosen(expression.constructor, termsOf(operands), type));
    case Print: return anyValue(type);
    case Identical:
      if (expression[0].type->kind > Kind::Char) break;
      return term(0) == term(1);
    case Library: {
      const std::size_t number = natives_.try_emplace(&expression, natives_.size()).first->second;
      return call(declare("native#" + std::to_string(number), termsOf(operands), sorts_.of(type)),
                  termsOf(operands));
    }
    case NewArray:
    case Fill:
    case Length:
    case Read:
    case Concat: return onList(cursor, expression, operands);
    default: break;
  }
  if (isComparison(expression.operation)) return compare(cursor, expression, term(0), term(1));
  if (expression.operation < Operation::Range)
    throw Unencodable("it has effects, or works on bits");
  return onList(cursor, expression, operands);
}

z3::expr Encoder::compare(const Cursor& cursor, const Expression& expression, const z3::expr& a,
                          const z3::expr& b) {
  using enum Operation;
  const Type type = expression[0].type;
  if (expression.operands.size() > 2) throw Unencodable("it compares what may be functions");
  if (expression.is(Equal)) return equal(cursor, type, a, b);
  const auto atMost = [&](const z3::expr& x, const z3::expr& y) {
    if (type->is(Kind::Bool)) return implied(x, y);
    if (!type->isPlain()) {
      // Of the order of data, a proof knows only which values are equal.
      const z3::expr before = declare("precedes", {a, b}, context_.bool_sort())(a, b);
      return a == b || (z3::eq(x, a) ? before : !before);
    }
    return lists_.isList(x) ? negated(precedes(cursor, y, x)) : lists_.atMost(x, y);
  };
  switch (expression.operation) {
    case Less: return negated(atMost(b, a));
    case AtMost: return atMost(a, b);
    case Greater: return negated(atMost(a, b));
    case AtLeast: return atMost(b, a);
    default:
      return choose(atMost(b, a), choose(atMost(a, b), context_.int_val(0), context_.int_val(1)),
                    context_.int_val(-1));
  }
}

z3::expr Encoder::equal(const Cursor& cursor, Type type, const z3::expr& a, const z3::expr& b) {
  if (lists_.isList(a)) {
    // Lists of one size that differ do so at some position.
    const z3::expr position = declare("List.difference", {a, b}, context_.int_sort())(a, b);
    const z3::expr size = lists_.size(a);
    cursor.add(Step::Kind::Hint, a == b || size != lists_.size(b) ||
                                     (0 <= position && position < size &&
                                      lists_.get(a, position) != lists_.get(b, position)));
  }
  if (!type->is(Kind::Int)) return a == b;
  // `n <= 0` ends a countdown from any integer, and is the same on a natural number.
  const bool natural = type->range.least == 0;
  if (natural && valueOf(b) == 0) return lists_.atMost(a, b);
  return natural && valueOf(a) == 0 ? lists_.atMost(b, a) : lists_.equal(a, b);
}

/// Of two strings that are spelt out. A negative number is no character, yet a model may hold one.
/// It comes after all others, so that the decoder has room for it, and none is below U+0000.
z3::expr Encoder::precedes(const Cursor& cursor, const z3::expr& a, const z3::expr& b) {
  if (stringOrder_ == nullptr) {
    const z3::expr s = context_.constant("s", a.get_sort());
    const z3::expr t = context_.constant("t", a.get_sort());
    Procedure& procedure =
        open(Procedure::Role::Part, "String.precedes", {s, t}, context_.bool_sort());
    stringOrder_ = &procedure;
    const z3::expr x = lists_.head(s);
    const z3::expr y = lists_.head(t);
    const z3::expr tied = x == y;
    const z3::expr lower = z3::ite((x < 0) == (y < 0), x < y, y < 0);
    const z3::expr later =
        precedes(cursorIn(procedure).under(lists_.isCons(s) && lists_.isCons(t) && tied),
                 lists_.tail(s), lists_.tail(t));
    close(procedure,
          z3::ite(lists_.isCons(t),
                  z3::ite(lists_.isCons(s), z3::ite(tied, later, lower), context_.bool_val(true)),
                  context_.bool_val(false)));
  }
  return cursor.call(Step::Kind::Call, reuse(*stringOrder_), {a, b});
}

z3::expr Encoder::construct(const Cursor& cursor, const Expression& expression,
                            const Symbolics& fields) {
  const Alternative& alternative = sorts_.constructorOf(expression.type, expression.constructor);
  if (const Function* invariant = expression.type->constructors[expression.constructor].invariant) {
    const bool known = expression.place == nullptr;
    cursor.add(known ? Step::Kind::Know : Step::Kind::Check,
               invoke(cursor, known ? Step::Kind::Recall : Step::Kind::Call, *invariant, fields),
               expression.place);
  }
  return call(alternative.make, termsOf(fields));
}

}  // namespace cinch::verifier::conditions
