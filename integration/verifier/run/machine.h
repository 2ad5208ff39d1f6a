// The state of one run. Once it raises or stops, each evaluation returns at once, with a value that
// means nothing.
#pragma once

#include <boost/container/small_vector.hpp>

#include <map>

#include "integration/verifier/run/interpreter.h"

namespace cinch::verifier {

class Machine {
 public:
  Machine(const Program& program, const Input& input, const Limits& limits,
          const Surroundings& surroundings)
      : program_(program), input_(input), limits_(limits), surroundings_(surroundings) {}

  /// Of the start, or of a function that takes the arguments of the input.
  Execution run(const Function& function);

 private:
  using End = Execution::End;
  using Operands = boost::container::small_vector<Value, 4>;
  using Values = std::span<const Value>;
  enum class State : std::uint8_t { Running, Raised, Stopped };

  struct Frame {
    /// Where its slots start in `stack_`.
    std::size_t base;
    const Value* captured;
    const Group* group;
  };

  /// No runtime is out of stack at this depth, or out of memory for this many elements.
  static constexpr std::size_t kSafeDepth = 20000;
  static constexpr std::size_t kSafeSize = 1 << 20;

  bool running() const { return state_ == State::Running; }

  // interpreter.cpp
  Value stop(End end, std::string reason = "");
  Value raise(Value exception, const Place* place);
  Value fail(const Place* place);
  /// The runtime might raise here, which matters if a handler is waiting.
  void risk(const std::optional<std::size_t>& hazard);
  /// Returns whether the run may go on.
  bool spend(std::int64_t steps, std::size_t bytes = 0);
  Value load(const Address& address, const Frame& frame);
  Frame push(const Closure& closure, Values arguments);
  /// With no more arguments than it misses.
  Value call(const Closure& closure, Values arguments);
  /// Whether a contract or an invariant holds. It is false once the run has stopped.
  bool passes(const Function& test, Values arguments);
  Value evaluate(const Expression& expression, const Frame& frame);
  Value follow(const Expression* next, Frame frame, std::size_t mark);
  Operands operandsOf(const Expression& expression, const Frame& frame, std::size_t first = 0);
  const Expression* branchOf(const Expression& match, const Frame& frame);
  const Expression* branchFor(Value value, const std::vector<Case>& cases, const Frame& frame);
  bool matches(const Pattern& pattern, Value value, const Frame& frame);

  // operations.cpp
  Value operate(const Expression& expression, Values operands, const Frame& frame);
  Value allocate(const Expression& expression, Values operands);
  Value number(Type type, const mpq_class& exact);
  Value arithmetic(const Expression& expression, Value a, Value b);
  Value compare(const Expression& expression, Value a, Value b, const Frame& frame);
  Value identity(Value a, Value b, Type type);
  Value onList(const Expression& expression, Values operands);
  Value traverse(const Expression& expression, Values operands);
  /// The value of an input. It rejects one that is not of its type.
  Value admit(const Datum& datum);
  void screen(const Datum& datum, Value value);
  Value ask(const Expression& expression, Values operands);
  Value guess(const Expression& expression);
  Value choose(const Expression& expression, Values operands);

  const Program& program_;
  const Input& input_;
  const Limits& limits_;
  const Surroundings& surroundings_;
  Heap heap_;
  std::vector<Value> stack_;
  std::vector<Value> arguments_;
  std::map<const Function*, Value> constants_;
  /// Those of `execution_.choices`.
  std::vector<Value> chosen_;
  State state_ = State::Running;
  Value exception_;
  std::int64_t nextLook_ = 0;
  std::size_t depth_ = 0;
  /// How many are waiting for an exception.
  std::size_t handlers_ = 0;
  std::size_t nextUnknown_ = 0;
  Execution execution_;
};

}  // namespace cinch::verifier
