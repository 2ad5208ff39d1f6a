// What relates the result of a recursive function to its arguments, wherever the goal calls it.
// The facts are proposed as one lemma, since each may need the others as its hypothesis: insertion
// keeps a tree in balance because it also adds at most one to its height.
#pragma once

#include "prover/search/agenda/lemma_source.h"

namespace cinch {

class Summaries {
 public:
  explicit Summaries(Session& session) : session_(session) {}

  Proposals propose(const StuckGoal& goal, Term root);

 private:
  Session& session_;
  /// The formulas that it has looked at, and what it found for each.
  TermMap<Proposals> studied_;
};

}  // namespace cinch
