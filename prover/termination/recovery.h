// Recovers definitions from quantified equations, which is how most verifiers state them.
// Nothing here is trusted: each equation is derived from the assumptions by the kernel.
#pragma once

#include "prover/session/session.h"

namespace cinch {

struct Recovered {
  const Symbol* function;
  /// The instances of assumptions from which its equation follows.
  Trail sources;
};

/// Splits the assumptions into clauses, each a theorem that the library remembers.
std::vector<Theorem> clausesOf(const Terms& assumptions, Session& session);

/// Adds a definition to the session for each declared function that `clauses` define, wholly or
/// in part.
std::vector<Recovered> recoverDefinitions(const std::vector<Theorem>& clauses, Session& session);

}  // namespace cinch
