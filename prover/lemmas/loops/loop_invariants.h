// A goal about a loop at its start follows from the same goal at any state that meets an invariant.
// The loop becomes Horn clauses, the goal gives the hints, and the engine finds the invariant.
#pragma once

#include "prover/search/agenda/lemma_source.h"

namespace cinch {

class LoopInvariants {
 public:
  explicit LoopInvariants(Session& session) : session_(session) {}

  Proposals propose(const StuckGoal& goal, Term root);

 private:
  Proposals study(const Clause& clause, bool fromRoot);

  Session& session_;
  /// The formulas that it has looked at, and what it found for each.
  TermMap<Proposals> studied_;
};

}  // namespace cinch
