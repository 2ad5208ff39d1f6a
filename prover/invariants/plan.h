// One way to run a clause forwards: from facts about its calls to a fact about its head.
#pragma once

#include <optional>
#include <variant>

#include "prover/invariants/system.h"
#include "prover/testing/generator.h"

namespace cinch {

struct Plan {
  /// Takes a known fact for a call.
  struct Pick {
    std::size_t predicate;
    /// The slot of each argument, and the arguments whose slots are filled already.
    std::vector<std::size_t> slots;
    std::vector<std::size_t> matched;
  };
  struct Compute {
    std::size_t slot;
    std::unique_ptr<Routine> value;
  };
  struct Check {
    std::unique_ptr<Routine> condition;
  };
  struct Guess {
    std::size_t slot;
    /// A distance from a bound, which is not negative.
    bool slack;
  };
  using Move = std::variant<Pick, Compute, Check, Guess>;

  std::size_t clause = 0;
  /// The variables of the clause, and then the plan's own.
  Terms slots;
  std::vector<Move> moves;
  /// The slots that hold the arguments of the head in the end.
  std::vector<std::size_t> head;
  /// Whether another plan for the clause may make other choices.
  bool arbitrary = false;
};

/// If `first` is set, the call at that position is picked before anything else. Where the clause
/// has cases, or leaves a variable open, `random` chooses.
Plan planFor(const HornSystem& system, std::size_t clause, std::optional<std::size_t> first,
             Evaluator& evaluator, Random& random);

}  // namespace cinch
