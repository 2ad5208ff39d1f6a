// A call of a tail-recursive function, read as a loop. So is one that only adds to what it calls.
#pragma once

#include <optional>

#include "prover/search/session.h"

namespace cinch {

struct Loop {
  /// One way round: where `guards` hold, the state becomes `next`.
  struct Turn {
    Terms guards;
    Substitution next;
  };

  /// As the goal has it.
  Term term;
  Term call;
  /// A new variable for each argument that changes, and what they are in `call`.
  Terms state;
  Substitution start;
  /// If it adds: the last variable of the state, for what has been added so far.
  Term total;
  /// `call` at any state, and what the loop returns from there.
  Term general;
  Term result;
  std::vector<Turn> turns;
  /// What it may return, in terms of the state.
  Terms exits;
};

/// `term` is the call, or a measure of what it builds, such as the sum of a list.
std::optional<Loop> loopAt(Term term, Session& session);

}  // namespace cinch
