// Forms of a stuck goal that induction can work on, and that no renaming of its subterms would
// give.
#pragma once

#include "prover/search/session.h"
#include "rewrite/formula.h"

namespace cinch {

struct Restatement {
  Clause clause;
  /// At these values, it says something about the goal.
  Substitution instance;
};

/// Those that pass a quick test.
std::vector<Restatement> restatementsOf(const Clause& clause, Session& session);

}  // namespace cinch
