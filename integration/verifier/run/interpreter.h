// Runs programs. This is what the core means, and every witness goes through it.
#pragma once

#include <limits>

#include "integration/verifier/ir/program.h"
#include "integration/verifier/run/clock.h"

namespace cinch::verifier {

struct Limits {
  /// A step is an operation, or an element that is copied.
  std::int64_t steps = std::numeric_limits<std::int64_t>::max();
  /// Of expressions under evaluation. The stack must have room for them.
  std::size_t depth = 0;
  Clock::time_point end = Clock::time_point::max();
  /// That it allocates in all.
  std::size_t bytes = std::size_t{1} << 30;
};

/// What a run wants to know next.
struct Question {
  Type type;
  /// Of an integer that must lie in a range: the least and the greatest.
  std::optional<std::pair<mpz_class, mpz_class>> range;
  /// The exceptions that may be raised in place of an answer.
  std::vector<Datum> exceptions;
  /// If set, the type of exceptions, any of which may be.
  Type anyException = nullptr;

  bool allows(const Datum& answer) const;
  /// Nothing if no value of the type is finite.
  std::optional<Datum> simplestAnswer() const;
};

/// What a run has to do with the world.
struct Surroundings {
  /// For the unknowns, in place of those of the input. With no answer, the simplest is taken.
  std::function<std::optional<Datum>(const Question&)> answer;
  /// The same for a choice that the input leaves open. Its result has just a type.
  std::function<std::optional<Datum>(const Choice&)> choose;
  std::function<void(std::string_view)> print;
  /// How many parts of its result the run keeps.
  std::size_t shown = 0;
  /// Whether `answer` is for what is unspecified too. Otherwise a run stops there.
  bool guesses = false;
};

struct Execution {
  enum class End : std::uint8_t {
    Returned,
    Failed,
    /// The input breaks a precondition, an invariant or the range of a type.
    Rejected,
    /// It went past a limit, or came to something unspecified.
    Abandoned,
  };

  End end = End::Returned;
  /// Or the exception that escaped, which has not failed if it has no place. It has no type after a
  /// halt, or a failure that is no exception.
  Datum result;
  const Place* place = nullptr;
  /// Why it was rejected or abandoned.
  std::string reason;
  /// The answers that it got.
  std::vector<Datum> unknowns;
  std::vector<Choice> choices;
  /// Whether an integer has wrapped around on the way.
  bool wraps = false;
  /// Whether the real program might have gone another way on the same input.
  bool ambiguous = false;
  std::int64_t steps = 0;
  /// Whether it has gone on from something unspecified. No proof can rule out such a run, and none
  /// is a witness.
  bool guessed = false;
  /// The places of calls with no model that it has come to, with no handler around them.
  Places unguarded;
};

/// An unknown of the wrong type, or out of range, is replaced by the simplest.
Execution execute(const Program& program, const Input& input, const Limits& limits,
                  const Surroundings& surroundings = {});
/// Runs one function that has captured nothing, with no top level before it.
Execution execute(const Program& program, const Function& function,
                  const std::vector<Datum>& arguments, const Limits& limits);

}  // namespace cinch::verifier
