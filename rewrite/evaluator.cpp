#include "rewrite/evaluator.h"

#include <algorithm>
#include <cstdlib>

namespace cinch {
namespace {

using Kind = Code::Kind;

/// Each call takes a slot or more, so this also bounds the depth of the machine stack, of which
/// TSan follows only 65,536 frames.
constexpr std::size_t kStackSlots = CINCH_SANITIZED ? 16000 : 200000;

bool fits(std::int64_t number) {
  return number <= Value::kLargestSmall && number >= -Value::kLargestSmall;
}

}  // namespace

Evaluator::Evaluator(const Definitions& definitions, Theories* theories)
    : compiler_(definitions),
      theories_(theories),
      // Unlike a vector's, these pages cost nothing until they are touched.
      stack_(static_cast<Value*>(std::malloc(kStackSlots * sizeof(Value))), &std::free),
      top_(stack_.get()),
      limit_(top_ + kStackSlots) {
  if (!stack_) throw std::bad_alloc();
}

Value Evaluator::run(const Routine& routine, std::span<const Value> arguments, std::int64_t fuel) {
  top_ = stack_.get();
  fuel_ = fuel;
  const Value result = invoke(routine, arguments, {});
  spent_ += fuel - std::max<std::int64_t>(fuel_, 0);
  return result;
}

Value Evaluator::run(Term term, std::int64_t fuel) {
  return run(*compile({}, term), {}, fuel);
}

Value Evaluator::runBody(const Symbol* binder, std::span<const Value> arguments) {
  // Making up the arguments takes a world as long as this many calls.
  constexpr std::int64_t kSampleCost = 20;
  fuel_ -= kSampleCost;
  return invoke(*compiler_.routineOf(binder), arguments, {});
}

Value Evaluator::invoke(const Routine& routine, std::span<const Value> first,
                        std::span<const Value> rest) {
  Value* frame = top_;
  if (frame + routine.slots >= limit_) return Value::stuck();
  std::ranges::copy(rest, std::ranges::copy(first, frame).out);
  top_ += routine.slots + 1;
  return enter(routine, frame);
}

Value Evaluator::enter(const Routine& routine, Value* frame) {
  if (routine.slots > routine.arity) {
    std::fill(frame + routine.arity, frame + routine.slots, Value());
  }
  const Value result = --fuel_ < 0 ? Value::stuck() : branch(routine.body, frame);
  top_ = frame;
  return result;
}

Value Evaluator::call(const Code& code, Value* frame) {
  Value* inner = top_;
  if (fuel_ < 0 || inner + code.routine->slots >= limit_) return Value::stuck();
  top_ += code.routine->slots + 1;
  for (std::size_t i = 0; i < code.operands.size(); ++i) {
    inner[i] = operand(code.operands[i], frame);
  }
  return enter(*code.routine, inner);
}

/// `ite(p(x), false, b)` is false where `b` is, whatever fills the hole that `p(x)` asks for. Other
/// conditions are left alone: they tend to guard a recursion, which would go on without end.
Value Evaluator::eitherWay(const Code& code, Value* frame, Value hole) {
  if (code.operands[0].kind != Kind::Call || !code.term.sort()->isBool()) return hole;
  const bool first = code.operands[1].kind == Kind::Constant;
  const Code& settled = code.operands[first ? 1 : 2];
  if (settled.kind != Kind::Constant) return hole;
  return operand(code.operands[first ? 2 : 1], frame) == settled.constant ? settled.constant : hole;
}

inline Value Evaluator::branch(const Code& code, Value* frame) {
  const Code* next = &code;
  while (next->kind == Kind::Ite) {
    const Code& question = next->operands[0];
    const Value condition = question.kind == Kind::Test
                                ? test(question, operand(question.operands[0], frame))
                                : operand(question, frame);
    if (!condition.isSmall()) {
      return condition.isHole() ? eitherWay(*next, frame, condition) : condition;
    }
    next = &next->operands[condition.isTrue() ? 1 : 2];
  }
  return next->kind == Kind::Constant ? next->constant : operand(*next, frame);
}

Value Evaluator::evaluate(const Code& code, Value* frame) {
  switch (code.kind) {
    case Kind::Constant: return code.constant;
    case Kind::Slot: return frame[code.index];
    case Kind::Shared:
      if (frame[code.index].isUnset()) frame[code.index] = evaluate(code.operands[0], frame);
      return frame[code.index];
    case Kind::Not: {
      const Value value = operand(code.operands[0], frame);
      return value.isSmall() ? Value::truth(value.isFalse()) : value;
    }
    case Kind::And: return connective(code, frame, Value::truth(false));
    case Kind::Or: return connective(code, frame, Value::truth(true));
    case Kind::Ite: return branch(code, frame);
    case Kind::Equal: {
      const Value left = operand(code.operands[0], frame);
      return equal(left, operand(code.operands[1], frame));
    }
    case Kind::Add:
    case Kind::Multiply:
    case Kind::AtMost: return arithmetic(code, frame);
    case Kind::Construct: return construct(code, frame);
    case Kind::Successor: {
      const Value rest = operand(code.operands[0], frame);
      return diverged(rest) ? rest : heap_.successor(rest);
    }
    case Kind::Field:
    case Kind::FieldOfSlot: return field(code, operand(code.operands[0], frame));
    case Kind::Predecessor: return predecessor(code, operand(code.operands[0], frame));
    case Kind::Test: return test(code, operand(code.operands[0], frame));
    case Kind::TestPeano: {
      const Value subject = operand(code.operands[0], frame);
      if (subject.isUnknown()) return subject;
      return Value::truth((subject == Value::small(0)) == (code.tag == 0));
    }
    case Kind::Call: return call(code, frame);
    case Kind::Other: break;
  }
  return other(code, frame);
}

Value Evaluator::connective(const Code& code, Value* frame, Value settling) {
  Value result = Value::truth(settling.isFalse());
  for (const Code& part : code.operands) {
    const Value value = operand(part, frame);
    if (value == settling) return value;
    if (value.isUnknown() && !result.isHole()) result = value;
  }
  return result;
}

Value Evaluator::arithmetic(const Code& code, Value* frame) {
  Value total = operand(code.operands[0], frame);
  for (const Code& part : code.operands.subspan(1)) {
    if (total.isUnknown()) break;
    const Value next = operand(part, frame);
    if (next.isUnknown()) return next;
    if (total.isSmall() && next.isSmall()) {
      if (code.kind == Kind::AtMost) return Value::truth(total.number() <= next.number());
      std::int64_t result = total.number() + next.number();
      const bool overflows = code.kind == Kind::Multiply &&
                             __builtin_mul_overflow(total.number(), next.number(), &result);
      if (!overflows && fits(result)) {
        total = Value::small(result);
        continue;
      }
    }
    total = combineBig(code.term.op(), total, next);
  }
  return total;
}

Value Evaluator::construct(const Code& code, Value* frame) {
  Value* fields = top_;
  const std::size_t count = code.operands.size();
  if (fields + count >= limit_) return Value::stuck();
  top_ += count;
  for (std::size_t i = 0; i < count; ++i) fields[i] = operand(code.operands[i], frame);
  top_ = fields;
  if (std::any_of(fields, fields + count, [&](Value field) { return diverged(field); })) {
    return Value::stuck();
  }
  return heap_.make(code.index, {fields, count});
}

Value Evaluator::field(const Code& code, Value subject) {
  if (subject.isCell() && subject.cell().tag == code.tag) return subject.cell()[code.index];
  return subject.isUnknown() ? subject : choose(code.term.symbol(), {&subject, 1});
}

Value Evaluator::predecessor(const Code& code, Value subject) {
  if (subject.isCell()) return subject.cell()[0];
  if (subject.isUnknown()) return subject;
  if (subject.number() > 0) return Value::small(subject.number() - 1);
  return choose(code.term.symbol(), {&subject, 1});
}

Value Evaluator::choose(const Symbol* symbol, std::span<const Value> arguments) {
  return world_ == nullptr ? Value::stuck() : world_->choose(symbol, arguments);
}

Value Evaluator::equal(Value a, Value b) {
  if (a.isSmall() && b.isSmall()) return Value::truth(a == b);
  if (a.isUnknown()) return a;
  if (b.isUnknown()) return b;
  return a == b ? Value::truth(true) : equalCells(a, b);
}

}  // namespace cinch
