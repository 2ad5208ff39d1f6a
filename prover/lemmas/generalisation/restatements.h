// Forms of a stuck goal that induction can work on, and that no renaming of its subterms would
// give.
#pragma once

#include "prover/session/session.h"

namespace cinch {

struct Restatement {
  Clause clause;
  /// The values at which `clause` helps the stuck goal.
  Substitution instance;
};

/// The positions at which `call` gives a numeral to a parameter that its recursion changes.
std::vector<std::size_t> startPositionsOf(Term call, const Recursion& recursion);

/// Those that pass a quick test.
std::vector<Restatement> restatementsOf(const Clause& clause, Session& session);

}  // namespace cinch
