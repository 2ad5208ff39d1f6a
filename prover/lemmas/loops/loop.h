// A call of a recursive function, read as a walk through states: the arguments that change.
#pragma once

#include <optional>

#include "prover/invariants/system.h"
#include "prover/session/session.h"

namespace cinch {

struct Loop {
  /// One recursive call: where `guards` hold, the state becomes `next`.
  struct Turn {
    Terms guards;
    Substitution next;
  };

  Term call;
  /// A new variable for each argument that changes, and what they are in `call`.
  Terms state;
  Substitution start;
  /// `call` at any state, and the body of its function there.
  Term general;
  Term body;
  std::vector<Turn> turns;
};

/// Nothing unless the function calls itself.
std::optional<Loop> loopAt(Term call, Session& session);

/// A loop whose last state settles its value: a tail recursion, or one that only adds to what it
/// calls. The latter gets a further variable in its state, for what has been added so far.
struct Accumulation {
  Loop loop;
  /// The call, or a measure of what it builds, such as the sum of a list.
  Term term;
  Term total;
  /// The value of `term` from any state on, and from a state in which the loop ends.
  Term result;
  Term last;
  /// What `last` may be, case by case.
  Terms exits;
};

std::optional<Accumulation> accumulationAt(Term term, Session& session);

/// One predicate, over `inputs` and the state, which holds at each call. The `premises` are over
/// the inputs, and hold at the start.
HornSystem statesOf(const Loop& loop, const Terms& inputs, const Terms& premises);

/// With the bodies of functions that do not call themselves in the place of their calls.
Term inlined(Term term, const Definitions& definitions);

}  // namespace cinch
