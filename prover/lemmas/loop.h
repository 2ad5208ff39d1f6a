// A call of a tail-recursive function, read as a loop. So is one that only adds to what it calls.
#pragma once

#include <optional>

#include "rewrite/definition.h"

namespace cinch {

struct Loop {
  /// One way round: where `guards` hold, the state becomes `next`.
  struct Turn {
    Terms guards;
    Substitution next;
  };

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

std::optional<Loop> loopAt(Term call, const Definitions& definitions);

}  // namespace cinch
