// Forms of a stuck goal that induction can work on, and that no renaming of its subterms would
// give.
#pragma once

#include "prover/session/session.h"
#include "rewrite/formula.h"

namespace cinch {

struct Restatement {
  Clause clause;
  /// The values at which `clause` helps the stuck goal.
  Substitution instance;
};

/// Those that pass a quick test.
std::vector<Restatement> restatementsOf(const Clause& clause, Session& session);

}  // namespace cinch
