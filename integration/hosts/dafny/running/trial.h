// A member under random tests. They give a counterexample, or the states that its loops reach.
#pragma once

#include "integration/hosts/dafny/running/runner.h"

namespace cinch::dafny {

/// One arrival at the head of a loop.
struct Sample {
  /// For `Loop::state`.
  Values values;
  /// The sample of the turn before, if there is one.
  std::optional<std::size_t> previous;
};
using Samples = std::vector<Sample>;

struct Counterexample {
  /// In Dafny's notation, with what it returns.
  std::string call;
  Failure failure;
};

struct Trial {
  std::optional<Counterexample> counterexample;
  std::map<const Loop*, Samples> samples;
  /// The runs that came to an end.
  int passed = 0;
};

/// Stops after so many runs that end, or where inputs are hard to find.
Trial tryOut(Program& program, const Callable& member, int runs, std::uint64_t seed);

}  // namespace cinch::dafny
