// The part of `Machine` that carries out an operation once its operands are known.
#include <algorithm>

#include "integration/verifier/run/machine.h"
#include "integration/verifier/run/primitives.h"

namespace cinch::verifier {
namespace {

constexpr std::int64_t kLongestComparison = 1 << 26;
constexpr std::size_t kLargestOperand = 1 << 16;

mpq_class exactly(Value number, Type type) {
  return type->is(Kind::Int) ? mpq_class(number.integer()) : number.fraction();
}

bool fits(Value number, Type type) {
  return type->is(Kind::Int) && number.isSmall() ? type->range.holds(number.number)
                                                 : fits(exactly(number, type), type);
}

std::int64_t lengthOf(Value value, Type type) {
  if (!type->is(Kind::String)) return value.number;
  constexpr unsigned char kLeadingBits = 0xC0;
  constexpr unsigned char kContinuation = 0x80;
  return !type->unicode ? std::ssize(value.text())
                        : std::ranges::count_if(value.text(), [](unsigned char byte) {
                            return (byte & kLeadingBits) != kContinuation;
                          });
}

}  // namespace

Value Machine::operate(const Expression& expression, Values operands, const Frame& frame) {
  const Value first = operands.empty() ? Value() : operands[0];
  const Type type = expression.type;
  switch (expression.operation) {
    case Operation::Closure: {
      const std::vector<Address>& captures = expression.function->group->captures;
      Value* captured = heap_.block(captures.size());
      for (std::size_t i = 0; i < captures.size(); ++i) captured[i] = load(captures[i], frame);
      return heap_.closure({expression.function, captured, {}});
    }
    case Operation::Raise: return raise(first, expression.place);
    case Operation::Fail: return fail(expression.place);
    case Operation::Halt: return stop(End::Returned);
    case Operation::Assume:
      return first.number != 0 ? Value() : stop(End::Rejected, expression.name);
    case Operation::Construct:
      if (expression.place != nullptr &&
          !passes(*type->constructors[expression.constructor].invariant, operands))
        return running() ? fail(expression.place) : Value();
      [[fallthrough]];
    case Operation::NewCell:
      return {static_cast<std::int64_t>(expression.constructor), heap_.block(operands)};
    case Operation::NewArray: return heap_.list(operands);
    case Operation::Not: return {1 - first.number};
    case Operation::Limit:
    case Operation::Recast:
    case Operation::Narrow: return first;
    case Operation::Convert: return number(type, exactly(first, expression[0].type));
    case Operation::Fit: return fits(first, type) ? first : fail(expression.place);
    case Operation::Wrap:
      if (fits(first, type)) return first;
      execution_.wraps = true;
      return heap_.integer(wrapped(first.integer(), -*type->range.least));
    case Operation::Identical: return identity(first, operands[1], expression[0].type);
    case Operation::Fill:
    case Operation::Range:
    case Operation::Concat: return allocate(expression, operands);
    case Operation::Length: return {lengthOf(first, expression[0].type)};
    case Operation::Read:
      if (expression[0].type->is(Kind::String))
        return {static_cast<unsigned char>(first.text()[operands[1].number])};
      return first[operands.size() == 2 ? operands[1].number : 0];
    case Operation::Write:
      first[operands.size() == 3 ? operands[1].number : 0] = operands.back();
      return {};
    case Operation::Input:
    case Operation::Outside: return ask(expression, operands);
    case Operation::Choose: return choose(expression, operands);
    case Operation::Expose: execution_.ambiguous = true; return {};
    case Operation::Unspecified: return guess(expression);
    case Operation::Print:
      risk(program_.hazards.system);
      if (surroundings_.print) surroundings_.print(first.text());
      return {};
    case Operation::Library: return expression.native(heap_, operands);
    default: break;
  }
  if (expression.operation >= Operation::SomeOf) return traverse(expression, operands);
  if (expression.operation >= Operation::Slice) return onList(expression, operands);
  return isComparison(expression.operation) ? compare(expression, first, operands[1], frame)
                                            : arithmetic(expression, first, operands[1]);
}

Value Machine::allocate(const Expression& expression, Values operands) {
  const Value a = operands[0];
  const Value b = operands[1];
  const bool text = expression.type->is(Kind::String);
  const mpz_class wanted = expression.is(Operation::Fill)    ? a.integer()
                           : expression.is(Operation::Range) ? b.integer() - a.integer()
                           : text ? mpz_class(a.text().size() + b.text().size())
                                  : mpz_class(a.number + b.number);
  const std::int64_t size = std::clamp<mpz_class>(wanted, 0, limits_.bytes).get_si();
  if (std::cmp_greater(size, kSafeSize)) risk(program_.hazards.memory);
  if (expression.is(Operation::Concat) && !text) {
    const std::size_t before = heap_.bytes();
    if (!spend(0, 2 * size * sizeof(Value))) return {};
    const Value whole = heap_.joined(a, b);
    spend(std::min(a.number, b.number) +
          static_cast<std::int64_t>((heap_.bytes() - before) / sizeof(Value)));
    return whole;
  }
  if (!spend(size, size * (text ? 1 : sizeof(Value)))) return {};
  if (text) return heap_.string(a.text() + b.text());
  const Value made{size, heap_.block(size, b)};
  for (std::int64_t i = 0; expression.is(Operation::Range) && i < size; ++i)
    made[i] = heap_.integer(a.integer() + i);
  return made;
}

Value Machine::number(Type type, const mpq_class& exact) {
  if (type->is(Kind::Int)) return heap_.integer(mpz_class(exact));
  const std::size_t limbs = mpz_size(exact.get_num_mpz_t()) + mpz_size(exact.get_den_mpz_t());
  if (limbs > kMostBits / GMP_NUMB_BITS) return stop(End::Abandoned, "a number is too large");
  spend(static_cast<std::int64_t>(limbs));
  return heap_.fraction(rounded(exact, type->rounding));
}

Value Machine::arithmetic(const Expression& expression, Value a, Value b) {
  const Operation operation = expression.operation;
  if (expression.type->is(Kind::Fraction))
    return number(expression.type, calculate(operation, a.fraction(), b.fraction()));
  if (a.isSmall() && b.isSmall()) {
    const std::optional<std::int64_t> small = calculate(operation, a.number, b.number);
    if (small) return {*small};
  }
  std::optional<mpz_class> result = calculate(operation, a.integer(), b.integer());
  if (!result) return stop(End::Abandoned, "a number is too large, or a shift is out of range");
  spend(static_cast<std::int64_t>(mpz_size(result->get_mpz_t())));
  return heap_.integer(std::move(*result));
}

Value Machine::compare(const Expression& expression, Value a, Value b, const Frame& frame) {
  const Operation operation = expression.operation;
  const std::int64_t allowed = std::min(kLongestComparison, limits_.steps - execution_.steps + 1);
  Comparison comparison{operation == Operation::Compare, program_.exception, allowed,
                        !program_.hasFloats && expression.operands.size() == 2};
  const Ordering ordering = comparison(a, b, expression[0].type);
  spend(allowed - comparison.steps);
  if (ordering == Ordering::Endless) return stop(End::Abandoned, "a comparison takes too long");
  if (ordering == Ordering::Functional) return evaluate(expression[2], frame);
  if (ordering == Ordering::MaybeIdentical ||
      (ordering == Ordering::Unequal && operation != Operation::Equal)) {
    return stop(End::Abandoned, "it orders functions or exceptions, which is unspecified");
  }
  const auto among = [&](Ordering one, Ordering other) {
    return Value{ordering == one || ordering == other ? 1 : 0};
  };
  switch (operation) {
    case Operation::Equal: return among(Ordering::Equal, Ordering::Equal);
    case Operation::Less: return among(Ordering::Less, Ordering::Less);
    case Operation::AtMost: return among(Ordering::Less, Ordering::Equal);
    case Operation::Greater: return among(Ordering::Greater, Ordering::Greater);
    case Operation::AtLeast: return among(Ordering::Greater, Ordering::Equal);
    default: return {static_cast<std::int64_t>(ordering) - 1};
  }
}

/// Values that never change are one only if they are equal. They are one if they were made once, in
/// each compiler there is, though the language does not promise it.
Value Machine::identity(Value a, Value b, Type type) {
  if (const std::optional<bool> same = areIdentical(a, b, type)) return {*same ? 1 : 0};
  if (type->is(Kind::Data) && type->maker.empty() && a.object == b.object) {
    execution_.ambiguous = true;
    return {1};
  }
  const std::int64_t allowed = std::min(kLongestComparison, limits_.steps - execution_.steps + 1);
  Comparison comparison{true, program_.exception, allowed, false};
  const Ordering ordering = comparison(a, b, type);
  spend(allowed - comparison.steps);
  if (ordering == Ordering::Less || ordering == Ordering::Greater) return {};
  return stop(End::Abandoned, "it asks whether two immutable values are one and the same");
}

Value Machine::onList(const Expression& expression, Values operands) {
  const Values items = operands[0].items();
  if (expression.is(Operation::Sum)) {
    mpq_class total;
    for (const Value item : items) total += exactly(item, expression[0].type->element());
    spend(std::ssize(items));
    return number(expression.type, total);
  }
  const Value first = operands[1];
  const Value end = expression.is(Operation::Get) ? first : operands[2];
  if (!first.isSmall() || !end.isSmall() || first.number < 0 || end.number < first.number ||
      end.number > std::ssize(items) - (expression.is(Operation::Get) ? 1 : 0))
    return fail(expression.place);
  if (expression.is(Operation::Get)) return items[first.number];
  return {end.number - first.number, static_cast<Value*>(operands[0].object) + first.number};
}

Value Machine::traverse(const Expression& expression, Values operands) {
  using enum Operation;
  const Operation operation = expression.operation;
  const verifier::Closure& closure = operands[1].closure();
  Value total = operation == Reduce ? operands[2] : Value();
  std::vector<Value> results;
  for (const Value item : operands[0].items()) {
    const std::array pair{total, item};
    const Value image = call(closure, Values(pair).last(operation == Reduce ? 2 : 1));
    if (!running()) return {};
    const bool holds = image.number != 0;
    if (operation == Reduce) total = image;
    if (operation == Map || (operation == Filter && holds))
      results.push_back(operation == Map ? image : item);
    if (operation <= IndexOf && holds == (operation != AllOf))
      return operation == IndexOf ? total : image;
    if (operation == IndexOf || (operation == CountIf && holds)) ++total.number;
  }
  if (operation == AllOf) return {1};
  return operation == Map || operation == Filter ? heap_.list(results) : total;
}

Value Machine::admit(const Datum& datum) {
  const Value value = valueOf(datum, heap_);
  screen(datum, value);
  return value;
}

void Machine::screen(const Datum& datum, Value value) {
  const Type type = datum.type;
  if (!spend(1) || type->is(Kind::Function)) return;
  if (type->isNumber() && !fits(value, type))
    stop(End::Rejected, "a number is outside the range of " + type->name);
  for (std::size_t i = 0; i < datum.parts.size(); ++i) screen(datum.parts[i], value[i]);
  const Function* invariant = type->is(Kind::Data) ? datum.constructor().invariant : nullptr;
  if (invariant == nullptr || !running()) return;
  const Value fields{std::ssize(datum.parts), value.object};
  if (!passes(*invariant, fields.items()) && execution_.end != End::Abandoned)
    stop(End::Rejected, "a value breaks the invariant of " + datum.constructor().name);
}

Value Machine::ask(const Expression& expression, Values operands) {
  Question question{expression.type};
  if (expression.is(Operation::Outside)) {
    question.anyException = program_.exception;
  } else if (!operands.empty() && expression[0].type == program_.integer) {
    question.range.emplace(operands[0].integer(), operands[1].integer());
  } else {
    for (const Value exception : operands)
      question.exceptions.emplace_back(datumOf(exception, program_.exception, kLargestOperand))
          .raised = true;
  }
  std::optional<Datum> answer;
  if (surroundings_.answer) {
    answer = surroundings_.answer(question);
  } else if (nextUnknown_ < input_.unknowns.size() &&
             question.allows(input_.unknowns[nextUnknown_++])) {
    answer = input_.unknowns[nextUnknown_ - 1];
  }
  if (!answer) answer = question.simplestAnswer();
  if (!answer) return stop(End::Abandoned, "an input has no finite value");
  if (!question.allows(*answer))
    return stop(End::Rejected,
                "input " + std::to_string(execution_.unknowns.size() + 1) + " is out of its range");
  const Value value = admit(execution_.unknowns.emplace_back(*answer));
  return answer->raised && running() ? raise(value, nullptr) : value;
}

Value Machine::guess(const Expression& expression) {
  if (!surroundings_.guesses) {
    return stop(End::Abandoned, expression.name.empty()
                                    ? "it comes to something whose result is not specified"
                                    : "it comes to " + expression.name + ", which has no model");
  }
  execution_.guessed = true;
  if (expression.place == nullptr || handlers_ > 0) return ask(expression, {});
  execution_.unguarded.insert(expression.place);
  return {};
}

Value Machine::choose(const Expression& expression, Values operands) {
  Choice choice{expression.constructor, {}, {expression.type}};
  for (std::size_t i = 0; i < operands.size(); ++i)
    choice.arguments.push_back(datumOf(operands[i], expression[i].type, kLargestOperand));
  const auto same = [&](const Choice& other) {
    return other.source == choice.source && other.arguments == choice.arguments;
  };
  std::vector<Choice>& made = execution_.choices;
  spend(std::ssize(made));
  if (const auto known = std::ranges::find_if(made, same); known != made.end())
    return chosen_[known - made.begin()];
  const auto given = std::ranges::find_if(input_.choices, same);
  std::optional<Datum> result = given != input_.choices.end() ? given->result
                                : surroundings_.choose        ? surroundings_.choose(choice)
                                                              : std::nullopt;
  if (!result) result = simplestDatum(expression.type);
  if (!result) return stop(End::Abandoned, "an input has no finite value");
  const Value value = admit(choice.result = std::move(*result));
  made.push_back(std::move(choice));
  return chosen_.emplace_back(value);
}

}  // namespace cinch::verifier
