// Runs programs. This is what the core means, and every witness goes through it.
#pragma once

#include "integration/verifier/interpreter/interpreter.h"
#include "integration/verifier/lambda/program.h"

namespace cinch::lambda {

using verifier::Limits;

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
  /// With no answer, the simplest is taken.
  std::function<std::optional<Datum>(const Question&)> answer;
  /// If set, it gets what is printed, and the run keeps its result.
  std::function<void(std::string_view)> print;
};

struct Execution {
  using End = verifier::Execution::End;

  End end = End::Returned;
  /// Or the exception that escaped, which has not failed if it has no place. It has no type after a
  /// halt, or a failure that is no exception.
  Datum result;
  const Place* place = nullptr;
  /// Why it was rejected or abandoned.
  std::string reason;
  /// The answers that it got.
  std::vector<Datum> unknowns;
  /// Whether an integer left a machine word on the way.
  bool wraps = false;
  /// Whether the real program might have gone another way on the same input.
  bool ambiguous = false;
  std::int64_t steps = 0;
};

Execution execute(const Program& program, const std::vector<Datum>& arguments,
                  const Surroundings& surroundings, const Limits& limits);
/// An unknown of the wrong type, or out of range, is replaced by the simplest.
Execution execute(const Program& program, const Input& input, const Limits& limits);

}  // namespace cinch::lambda
