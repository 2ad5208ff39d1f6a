// The part of `Executor` that carries out an operation once its operands are known.
#include "integration/verifier/engines/symbolic/executor.h"

namespace cinch::verifier::symbolic {
namespace {

/// A longer constant is read like any other string.
constexpr std::size_t kLongestSpelledOut = 64;

}  // namespace

Outcomes Executor::operate(const Expression& expression, const Symbolics& operands, Frame& frame,
                           Path path) {
  const Type type = expression.type;
  const Symbolic first = operands.empty() ? nullptr : operands[0];
  Symbolic value;
  switch (expression.operation) {
    case Operation::Apply:
      value = first;
      if (expression.function != nullptr) {
        Node cut = *first;
        cut.function = expression.function;
        value = share(std::move(cut));
      }
      return apply(value, {operands.begin() + 1, operands.end()}, path);
    case Operation::Raise: raise(expression.place, first, path); return {};
    case Operation::Fail: fail(*expression.place, path); return {};
    case Operation::Halt: halted_.push_back(std::move(path)); return {};
    case Operation::Construct: value = built(type, expression.constructor, operands); break;
    case Operation::Not: value = plain(type, {negated(first->term())}); break;
    case Operation::Recast: value = plain(type, first->terms); break;
    case Operation::Fit:
    case Operation::Wrap: return fitted(expression, first, std::move(path));
    case Operation::Limit:
      switch (meet(*expression.place, first->term(), path)) {
        case Stance::Follow: value = first; break;
        case Stance::Forget: value = unknownPlain(type, kNameless, path); break;
        default: value = plain(type, {vocabulary_.truth(false)});
      }
      break;
    case Operation::Identical: return identity(expression, operands, std::move(path));
    case Operation::Fill: {
      risk(program_.hazards.memory, path);
      const Symbolic length = lengthOfNew(expression, first, path);
      return {allocate(expression, {length, operands[1]}, std::move(path))};
    }
    case Operation::NewCell:
    case Operation::NewArray: return {allocate(expression, operands, std::move(path))};
    case Operation::Length: value = plain(type, {first->terms.back()}); break;
    case Operation::Read:
      if (!first->type->is(Kind::String)) {
        return contentOf(first, operands.size() == 2 ? operands[1] : nullptr, path);
      }
      value = characterAt(type, *first, operands[1]->term(), path);
      break;
    case Operation::Write:
      if (first->type->is(Kind::Cell) && first->is(Node::Form::Location)) {
        path.store[first->index] = operands[1];
      } else {
        write(first, operands.size() == 3 ? operands[1] : nullptr, operands.back(), path);
      }
      value = built(type, 0, {});
      break;
    case Operation::Print:
      risk(program_.hazards.system, path);
      value = built(type, 0, {});
      break;
    case Operation::Concat:
      risk(program_.hazards.memory, path);
      value = concatenated(first, operands[1], path);
      break;
    case Operation::Expose:
      expose(first, path);
      value = built(type, 0, {});
      break;
    case Operation::Outside:
      path.glimpses = {};
      riskAnything(path);
      [[fallthrough]];
    case Operation::Input: value = input(expression, operands, path); break;
    case Operation::Choose:
    case Operation::Unspecified: value = unknown(type, kNameless, path); break;
    case Operation::Library: value = unknownPlain(type, kNameless, path); break;
    default:
      if (isComparison(expression.operation)) return compare(expression, operands, frame, path);
      value = calculated(expression, operands, path);
  }
  return {{std::move(path), std::move(value)}};
}

Executor::Stance Executor::meet(const Place& limit, const z3::expr& passed, const Path& path) {
  const Stance stance = stanceOn(limit);
  if (stance == Stance::Ignore || passed.is_false() || implies(path, !passed))
    return Stance::Ignore;
  if (const auto beyond = stance == Stance::Check ? path.with(passed) : std::nullopt)
    fail(limit, *beyond);
  return stance;
}

/// What is known of every length is known by a variable, so a new one may need its own.
Symbolic Executor::lengthOfNew(const Expression& fill, const Symbolic& count, Path& path) {
  path.assume(atMost(vocabulary_.number(0), count->term()), Fact::Role::Range);
  if (!range_ || implies(path, isLength(count->term()))) return count;
  const z3::expr length = vocabulary_.variable(kNameless, count->term().get_sort());
  limit({Node::Form::Hidden, fill.type, {length}}, path);
  path.assume(length == count->term());
  return plain(count->type, {length});
}

Outcomes Executor::fitted(const Expression& expression, const Symbolic& number, Path path) {
  if (!range_) return {{std::move(path), number}};
  const z3::expr& exact = number->term();
  const z3::expr fits =
      both(atMost(vocabulary_.number(-*range_), exact), below(exact, vocabulary_.number(*range_)));
  Symbolic value = number;
  if (expression.is(Operation::Fit)) {
    if (fits.is_true() || implies(path, fits)) return {{std::move(path), number}};
    if (const auto outside = path.with(negated(fits))) fail(*expression.place, *outside);
    if (!path.assume(fits)) return {};
  } else if (const Stance stance = meet(*expression.place, negated(fits), path);
             stance > Stance::Check) {
    const bool near = expression[0].is(Operation::Add) || expression[0].is(Operation::Subtract);
    value = stance == Stance::Follow || exact.is_numeral()
                ? plain(number->type, {wrappedTerm(exact, *range_, near)})
                : unknownPlain(number->type, kNameless, path);
  }
  return {{std::move(path), std::move(value)}};
}

Symbolic Executor::input(const Expression& expression, const Symbolics& operands, Path& path) {
  const bool bounded = !operands.empty() && operands[0]->type == program_.integer;
  if (!bounded && !operands.empty()) risk(program_.hazards.system, path);
  for (const Symbolic& exception : bounded ? Symbolics() : operands) {
    Path raising = path;
    Node answer = *exception;
    answer.raised = true;
    noteInput(share(std::move(answer)), raising);
    raise(nullptr, exception, raising);
  }
  Symbolic value = unknown(expression.type, kNameless, path);
  noteInput(value, path);
  if (bounded) {
    path.assume(atMost(operands[0]->term(), value->term()));
    path.assume(atMost(value->term(), operands[1]->term()));
  }
  return value;
}

Outcomes Executor::contentOf(const Symbolic& holder, const Symbolic& position, const Path& path) {
  if (position || !holder->is(Node::Form::Location)) return read(holder, position, path);
  return {{path, path.store.at(holder->index)}};
}

Symbolic Executor::calculated(const Expression& expression, const Symbolics& operands, Path& path) {
  const z3::expr& a = operands[0]->term();
  const z3::expr& b = operands[1]->term();
  if (const auto exact = arithmeticTerm(expression.operation, a, b))
    return plain(expression.type, {*exact});
  const z3::expr result = vocabulary_.variable(kNameless, a.get_sort());
  const z3::expr natural = a >= 0 && b >= 0;
  switch (expression.operation) {
    case Operation::BitAnd:
      for (const z3::expr& mask : {a, b}) path.assume(mask < 0 || (result >= 0 && result <= mask));
      break;
    case Operation::BitOr:
      path.assume(!natural || (result >= a && result >= b && result <= a + b));
      break;
    case Operation::BitXor: path.assume(!natural || (result >= 0 && result <= a + b)); break;
    case Operation::ShiftLeft: path.assume(!natural || result >= a); break;
    case Operation::ShiftRight: path.assume(!natural || (result >= 0 && result <= a)); break;
    default: break;
  }
  Symbolic value = plain(expression.type, {result});
  // A shift to the left has yet to be wrapped.
  if (!expression.is(Operation::ShiftLeft)) limit(*value, path);
  return value;
}

Symbolic Executor::concatenated(const Symbolic& a, const Symbolic& b, Path& path) {
  const std::string* left = vocabulary_.textOf(a->terms);
  const std::string* right = vocabulary_.textOf(b->terms);
  if (left != nullptr && right != nullptr && left->size() + right->size() <= kLongestSpelledOut) {
    return plain(a->type, vocabulary_.termsOf({.type = a->type, .text = *left + *right}));
  }
  Symbolic whole = unknownPlain(a->type, kNameless, path);
  path.assume(whole->terms[1] == sum(a->terms[1], b->terms[1]));
  return whole;
}

Symbolic Executor::characterAt(Type type, const Node& string, const z3::expr& position,
                               Path& path) {
  const std::string* text = vocabulary_.textOf(string.terms);
  if (text == nullptr || text->size() > kLongestSpelledOut) {
    Symbolic character = plain(type, {characterOf(string, position)});
    assumeRange(*character, path);
    return character;
  }
  z3::expr code = vocabulary_.number(0);
  for (std::size_t i = text->size(); i-- > 0;) {
    const z3::expr own = vocabulary_.number(static_cast<unsigned char>((*text)[i]));
    code =
        i + 1 == text->size() ? own : choose(equality(position, vocabulary_.number(i)), own, code);
  }
  return plain(type, {code});
}

}  // namespace cinch::verifier::symbolic
