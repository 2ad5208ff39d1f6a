// Runs programs. This is what the language means, and every witness goes through it.
#pragma once

#include <functional>
#include <limits>

#include "integration/verifier/program/clock.h"
#include "integration/verifier/program/program.h"

namespace cinch::verifier {

/// What a `havoc`, or a function that the entry point was given, gives on some arguments.
struct Choice {
  /// The list type of the `havoc`, or the type of the function.
  Type source = nullptr;
  /// Of a function: which of the entry point's parameters it is.
  std::size_t parameter = 0;
  Values arguments;
  Value result;

  Type resultType() const { return source->is(Kind::Function) ? source->result() : source; }
};

/// All that decides an execution.
struct Input {
  const Function* entry = nullptr;
  Values arguments;
  std::vector<Choice> choices;
};

/// Gives the result of a choice that the input leaves open. With none, it is the simplest value.
using Oracle = std::function<Value(const Choice&)>;

struct Limits {
  /// A step is an operation, or an element that is copied.
  std::int64_t steps = std::numeric_limits<std::int64_t>::max();
  /// Of expressions under evaluation. The stack must have room for them.
  std::size_t depth = 0;
  Clock::time_point end = Clock::time_point::max();
};

struct Execution {
  enum class End : std::uint8_t {
    Returned,
    Failed,
    /// The input breaks the entry point's precondition, an invariant or the range of a type.
    Rejected,
    /// It went past a limit.
    Abandoned,
  };

  End end = End::Returned;
  Value result;
  const Place* place = nullptr;
  /// Why it was rejected or abandoned.
  std::string reason;
  /// Those that it made.
  std::vector<Choice> choices;
  std::int64_t steps = 0;
};

Execution execute(const Program& program, const Input& input, const Limits& limits,
                  const Oracle& oracle = {});

/// The function that an entry point is given as one of its parameters.
Value unknownFunction(Type type, std::size_t parameter);

}  // namespace cinch::verifier
