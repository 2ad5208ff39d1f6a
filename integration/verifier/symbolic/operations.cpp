// The part of `Executor` that carries out an operation once its operands are known.
#include "integration/verifier/symbolic/executor.h"

namespace cinch::lambda {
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
    case Operation::Apply: return apply(first, {operands.begin() + 1, operands.end()}, path);
    case Operation::Raise: raise(*expression.place, first, path); return {};
    case Operation::Halt: return {};
    case Operation::Construct: value = built(type, expression.constructor, operands); break;
    case Operation::Not: value = plain(type, {negated(first->term())}); break;
    case Operation::Recast: value = plain(type, first->terms); break;
    case Operation::Fit: {
      const z3::expr fits = both(atMost(vocabulary_.number(-program_.range.value()), first->term()),
                                 below(first->term(), vocabulary_.number(*program_.range)));
      if (const auto outside = path.with(negated(fits))) fail(*expression.place, *outside);
      if (!path.assume(fits)) return {};
      value = first;
      break;
    }
    case Operation::Identical: return identity(expression, operands, std::move(path));
    case Operation::Fill:
      assumeRange({Node::Form::Hidden, type, first->terms}, path);
      [[fallthrough]];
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
      [[fallthrough]];
    case Operation::Print: value = built(type, 0, {}); break;
    case Operation::Concat: value = concatenated(first, operands[1], path); break;
    case Operation::Input:
      value = unknown(type, kNameless, path);
      noteInput(value, path);
      if (first) {
        path.assume(atMost(first->term(), value->term()));
        path.assume(atMost(value->term(), operands[1]->term()));
      }
      break;
    case Operation::Library: value = unknownPlain(type, kNameless, path); break;
    default:
      if (isComparison(expression.operation)) return compare(expression, operands, frame, path);
      value = calculated(expression, operands, path);
  }
  return {{std::move(path), std::move(value)}};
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
  return plain(expression.type, {result});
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

}  // namespace cinch::lambda
