// Expressions, but for those on lists.
#include <algorithm>
#include <ranges>

#include "integration/verifier/encoding/encoder.h"

namespace cinch::verifier {
namespace {

/// Whether `argument` is a field of a variable, at any depth, that `condition` says nothing of.
bool descendsRegardless(z3::expr argument, const z3::expr& condition) {
  if (!applies(argument, Z3_OP_DT_ACCESSOR)) return false;
  while (applies(argument, Z3_OP_DT_ACCESSOR)) argument = argument.arg(0);
  return isVariable(argument) && !occursIn(argument, condition);
}

}  // namespace

z3::expr Encoder::anyValue(Type type) {
  // A type with no value, such as that of a tuple with an `error` in it, still has a sort.
  if (!depthOf(type)) return z3::model(context_).eval(fresh("any", sorts_.of(type)), true);
  const Value value = simplestValue(type);
  return sorts_.inject(type, value.type, sorts_.constant(value));
}

Encoder::Symbolic Encoder::encode(Cursor& cursor, const Expression& expression) {
  switch (expression.operation) {
    case Operation::Constant: return {{sorts_.constant(expression.constant)}};
    case Operation::Variable: return cursor.slots[expression.slot];
    case Operation::Let:
      cursor.slots[expression.slot] = encode(cursor, expression[0]);
      return encode(cursor, expression[1]);
    case Operation::If: return branch(cursor, expression);
    case Operation::Fail:
      cursor.add(Step::Kind::Check, context_.bool_val(false), expression.place);
      return {{anyValue(expression.type)}, nullptr, true};
    default: break;
  }
  Symbolics operands;
  for (const Expression& operand : expression.operands) operands.push_back(encode(cursor, operand));
  if (expression.is(Operation::Closure)) return closureOf(*expression.function, operands);
  return {{operate(cursor, expression, operands)},
          nullptr,
          std::ranges::any_of(operands, &Symbolic::fails)};
}

/// Whether a recursive call since `firstStep` might not descend without `condition`.
bool Encoder::needsGuard(const Cursor& cursor, std::size_t firstStep,
                         const z3::expr& condition) const {
  if (!cursor.function->component.recursive) return false;
  return std::ranges::any_of(std::span(cursor.steps).subspan(firstStep), [&](const Step& step) {
    const bool recurses = step.is(Step::Kind::Call) && step.callee->source != nullptr &&
                          step.callee->source->component == cursor.function->component;
    return recurses && std::ranges::none_of(step.arguments, [&](const z3::expr& argument) {
             return descendsRegardless(argument, condition);
           });
  });
}

/// A branch that fails has no value, so the other stands for both, unless that would let the
/// recursion run on.
Encoder::Symbolic Encoder::branch(Cursor& cursor, const Expression& expression) {
  const z3::expr condition = encode(cursor, expression[0]).term();
  const z3::expr outer = cursor.guard;
  const std::size_t firstStep = cursor.steps.size();
  cursor.guard = both(outer, condition);
  Symbolic yes = encode(cursor, expression[1]);
  cursor.guard = both(outer, negated(condition));
  Symbolic no = encode(cursor, expression[2]);
  cursor.guard = outer;
  if ((yes.fails || no.fails) && !needsGuard(cursor, firstStep, condition)) {
    return yes.fails ? std::move(no) : std::move(yes);
  }
  return {{choose(condition, yes.term(), no.term())}};
}

z3::expr Encoder::computed(const Cursor& cursor, const Numbers::Computed& result,
                           const Place* place) {
  cursor.add(Step::Kind::Restrict, result.fact);
  if (place != nullptr) cursor.add(Step::Kind::Check, result.fits, place);
  return result.value;
}

z3::expr Encoder::operate(const Cursor& cursor, const Expression& expression,
                          const Symbolics& operands) {
  const Type type = expression.type;
  const Numbers& numbers = encoding_.numbers;
  const auto term = [&](std::size_t index) { return operands[index].term(); };
  switch (expression.operation) {
    case Operation::Not: return negated(term(0));
    case Operation::Add:
    case Operation::Subtract:
    case Operation::Multiply:
    case Operation::Divide:
    case Operation::Remainder:
      return computed(cursor, numbers.compute(expression.operation, type, term(0), term(1)),
                      expression.place);
    case Operation::Cast:
      return computed(cursor, numbers.cast(term(0), expression[0].type, type), expression.place);
    case Operation::Less:
      return lists_.isList(term(0)) ? precedes(cursor, term(0), term(1))
                                    : lists_.less(term(0), term(1));
    case Operation::AtMost:
      return lists_.isList(term(0)) ? negated(precedes(cursor, term(1), term(0)))
                                    : lists_.atMost(term(0), term(1));
    case Operation::Equal: return equal(cursor, expression[0].type, term(0), term(1));
    case Operation::Convert: {
      const z3::expr value = convert(cursor, term(0), expression[0].type, type);
      return encoding_.program.converts(expression[0].type, type)
                 ? value
                 : valid(cursor, Step::Kind::Hint, type, value);
    }
    case Operation::IsType: return isOneOf(expression[0].type, expression.tested, term(0));
    case Operation::Construct: return construct(cursor, expression, operands);
    case Operation::Field: {
      const Type owner = expression[0].type;
      if (owner->isNever()) return anyValue(type);
      return valid(
          cursor, Step::Kind::Hint, type,
          byMember(owner, term(0), membersOf(owner), [&](Type member, const z3::expr& test) {
            const std::size_t position = member->positionOf(expression.label).value();
            const z3::expr field = sorts_.constructorOf(member).field(
                position, sorts_.project(owner, member, term(0)));
            return convert(cursor.under(test), field, member->parts[position], type);
          }));
    }
    case Operation::Call:
      if (const Function* precondition = expression.function->precondition) {
        cursor.add(Step::Kind::Check, invoke(cursor, Step::Kind::Call, *precondition, operands),
                   expression.place);
      }
      return call(cursor, *expression.function, operands);
    case Operation::Apply:
      return valid(
          cursor, Step::Kind::Know, type,
          cursor.call(Step::Kind::Call, procedureOf(*operands[0].shape, expression[0].type),
                      termsOf(operands)));
    default: return onList(cursor, expression, operands);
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
  if (!type->isInteger()) return a == b;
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
  if (expression.type->is(Kind::List)) {
    z3::expr list = lists_.nil(sorts_.of(expression.type));
    for (const Symbolic& element : fields | std::views::reverse) {
      list = lists_.cons(element.term(), list);
    }
    return list;
  }
  if (const Function* invariant = encoding_.program.invariantOf(expression.type)) {
    const bool known = expression.place == nullptr;
    cursor.add(known ? Step::Kind::Know : Step::Kind::Check,
               invoke(cursor, known ? Step::Kind::Recall : Step::Kind::Call, *invariant, fields),
               expression.place);
  }
  return verifier::call(sorts_.constructorOf(expression.type).make, termsOf(fields));
}

/// A case for each of `members`, one of which `value` is known to be.
z3::expr Encoder::byMember(Type type, const z3::expr& value, const std::vector<Type>& members,
                           const std::function<z3::expr(Type, const z3::expr&)>& make) {
  std::optional<z3::expr> result;
  for (const Type member : members | std::views::reverse) {
    const z3::expr test =
        members.size() == 1 ? context_.bool_val(true) : sorts_.is(type, member, value);
    const z3::expr own = make(member, test);
    result = result ? choose(test, own, *result) : own;
  }
  return result.value();
}

z3::expr Encoder::isOneOf(Type type, Type tested, const z3::expr& value) {
  z3::expr formula = context_.bool_val(false);
  bool always = true;
  for (const Type member : membersOf(type)) {
    if (hasMember(tested, member)) formula = either(formula, sorts_.is(type, member, value));
    always = always && hasMember(tested, member);
  }
  return always ? context_.bool_val(true) : formula;
}

z3::expr Encoder::convert(const Cursor& cursor, const z3::expr& value, Type from, Type to) {
  if (sorts_.agree(from, to)) return value;
  std::vector<Type> members = membersOf(from);
  std::erase_if(members,
                [&](Type member) { return encoding_.program.memberFor(member, to) == nullptr; });
  if (members.empty()) return anyValue(to);
  return byMember(from, value, members, [&](Type member, const z3::expr& test) {
    const Type target = encoding_.program.memberFor(member, to);
    return sorts_.inject(
        to, target,
        convertMember(cursor.under(test), sorts_.project(from, member, value), member, target));
  });
}

z3::expr Encoder::convertMember(const Cursor& cursor, const z3::expr& value, Type from, Type to) {
  if (sorts_.agree(from, to)) return value;
  if (from->isNumber()) return computed(cursor, encoding_.numbers.cast(value, from, to), nullptr);
  if (from->hasFields()) {
    Exprs fields;
    for (std::size_t i = 0; i < from->parts.size(); ++i) {
      fields.push_back(convert(cursor, sorts_.constructorOf(from).field(i, value), from->parts[i],
                               to->parts[i]));
    }
    return verifier::call(sorts_.constructorOf(to).make, fields);
  }
  const Procedure*& turn = conversions_[{from, to}];
  if (turn == nullptr) {
    const z3::expr element = context_.constant("x", sorts_.of(from->element()));
    Procedure& procedure =
        open(Procedure::Role::Part, "convert", {element}, sorts_.of(to->element()));
    close(procedure, convert(cursorIn(procedure), element, from->element(), to->element()));
    turn = &procedure;
  }
  return cursor.call(Step::Kind::Call,
                     loopOf(ListFunction::Map, *turn, value.get_sort(), sorts_.of(to)), {value});
}

}  // namespace cinch::verifier
