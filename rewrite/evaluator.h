// Runs terms on values. It is strict, but an unknown value is passed along until something looks
// at it, and `and` and `or` answer if any operand settles them. So a known result holds however
// the unknowns are filled in. The verdict `refuted` relies on this file.
#pragma once

#include "rewrite/code.h"
#include "rewrite/theories.h"

namespace cinch {

/// Decides what the definitions leave open. It must answer the same question in the same way.
class World {
 public:
  virtual ~World() = default;
  /// The value of a declared function, a selector on the wrong constructor, a division by zero or
  /// the application of a table.
  virtual Value choose(const Symbol* symbol, std::span<const Value> arguments) = 0;
  /// The truth of a quantified formula on the values that it captures.
  virtual Value quantified(const Symbol* quantifier, std::span<const Value> captured) = 0;
};

class Evaluator {
 public:
  Evaluator(const Definitions& definitions, Theories* theories);

  Heap& heap() { return heap_; }
  Theories* theories() const { return theories_; }
  /// With no world, whatever is open is stuck.
  void setWorld(World* world) { world_ = world; }

  std::unique_ptr<Routine> compile(const Terms& parameters, Term body) {
    return compiler_.compile(parameters, body);
  }
  /// Each call spends one unit of `fuel`.
  Value run(const Routine& routine, std::span<const Value> arguments, std::int64_t fuel);
  /// Runs a term with no variables.
  Value run(Term term, std::int64_t fuel);
  /// For a world: runs the body of a quantifier within the current run.
  Value runBody(const Symbol* binder, std::span<const Value> arguments);

  /// True, false or unknown.
  Value equal(Value a, Value b);
  /// Of a term that is built from constructors, literals, closures and arrays; otherwise stuck.
  Value valueOf(Term term);
  /// Null if a part is unknown or a table, or if it is huge.
  Term termOf(Value value, Sort sort);

  /// The work done so far, in calls.
  std::int64_t spent() const { return spent_; }

 private:
  Value evaluate(const Code& code, Value* frame);
  /// Most operands are a variable or a field of one, and those need no call.
  Value operand(const Code& code, Value* frame) {
    if (code.kind == Code::Kind::Slot) return frame[code.index];
    if (code.kind == Code::Kind::FieldOfSlot) {
      const Value subject = frame[code.operands[0].index];
      if (subject.isCell() && subject.cell().tag == code.tag) return subject.cell()[code.index];
    }
    return evaluate(code, frame);
  }
  static Value test(const Code& code, Value subject) {
    if (subject.isCell()) return Value::truth(subject.cell().tag == code.tag);
    return subject.isSmall() ? Value::truth(subject.number() == code.tag) : subject;
  }
  Value branch(const Code& code, Value* frame);
  Value eitherWay(const Code& code, Value* frame, Value hole);
  Value connective(const Code& code, Value* frame, Value settling);
  Value arithmetic(const Code& code, Value* frame);
  /// A world settles all that is open, so what is still stuck may never end. No value is built on
  /// it: `f(n) = S(f(n))` has no solution, and must not be seen to differ from zero.
  bool diverged(Value value) const { return value == Value::stuck() && world_ != nullptr; }
  Value construct(const Code& code, Value* frame);
  Value field(const Code& code, Value subject);
  Value predecessor(const Code& code, Value subject);
  Value call(const Code& code, Value* frame);
  Value enter(const Routine& routine, Value* frame);
  Value invoke(const Routine& routine, std::span<const Value> first, std::span<const Value> rest);
  Value choose(const Symbol* symbol, std::span<const Value> arguments);

  // The rarer operators, in primitives.cpp.
  Value other(const Code& code, Value* frame);
  Value primitive(Term term, std::span<const Value> arguments);
  Value applyFunction(const Symbol* apply, std::span<const Value> arguments);
  Value combineElements(Term term, std::span<const Value> elements);
  Value mapArrays(Term term, std::span<const Value> arguments);
  Value combineBig(Op op, Value a, Value b);
  Value divide(Term term, std::span<const Value> arguments);
  Value sizeOf(Value value, Sort sort);
  Value select(Value array, Value index);
  Value theory(Term term, std::span<const Value> arguments);
  Value equalCells(Value a, Value b);
  Value equalArrays(Value a, Value b);
  Term termOf(Value value, Sort sort, int& fuel);

  Compiler compiler_;
  Theories* theories_;
  World* world_ = nullptr;
  Heap heap_;
  std::unique_ptr<Value, decltype(&std::free)> stack_;
  Value* top_;
  Value* limit_;
  std::int64_t fuel_ = 0;
  std::int64_t spent_ = 0;
};

}  // namespace cinch
