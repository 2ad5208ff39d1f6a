// All runs in which recursion goes at most so deep, exactly and path by path. It gives inputs that
// may fail, and shows that no other run of that depth does.
#pragma once

#include "integration/verifier/driver/budget.h"
#include "integration/verifier/engines/symbolic/executor.h"

namespace cinch::verifier::symbolic {

struct Unrolled {
  /// Whether no run goes deeper.
  bool complete = true;
  /// Whether there is a run at all that ends within the depth.
  bool inhabited = false;
  /// Whether it has followed all that the outside may do. If not, it only finds inputs.
  bool exhaustive = true;
  /// The places that one of these runs may reach. It may not, for some operations are unknown.
  Places suspect;
};

struct Targets {
  std::function<bool(const Place&)> wanted;
  /// Gets an input that seems to fail at a wanted place.
  std::function<void(const Input&)> tryOut;
};

/// Nothing if it ran out of its budget, or evaluation went deeper than `nesting`.
std::optional<Unrolled> unroll(const Program& program, const Function& start, z3::context& context,
                               std::size_t depth, bool unbounded, const Targets& targets,
                               std::size_t nesting, const Budget& budget);

}  // namespace cinch::verifier::symbolic
