// All runs in which recursion goes at most so deep, exactly and path by path. It gives inputs that
// may fail, and shows that no other run of that depth does.
#pragma once

#include <set>

#include "integration/verifier/checking/budget.h"
#include "integration/verifier/symbolic/executor.h"

namespace cinch::lambda {

struct Unrolled {
  /// Whether no run goes deeper.
  bool complete = true;
  /// The places that one of these runs may reach. It may not, for some operations are unknown.
  std::set<const Place*> suspect;
};

struct Quarry {
  std::function<bool(const Place&)> wanted;
  /// Gets an input that seems to fail at a wanted place.
  std::function<void(const Input&)> tryOut;
};

/// It covers only inputs that share nothing, and functions that ignore their arguments. Nothing if
/// it ran out of its budget, or evaluation went deeper than `nesting`.
std::optional<Unrolled> unroll(const Program& program, z3::context& context, std::size_t depth,
                               const Quarry& quarry, std::size_t nesting,
                               const verifier::Budget& budget);

}  // namespace cinch::lambda
