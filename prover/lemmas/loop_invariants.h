// A goal about a loop at its start follows from the same goal at any state that meets an invariant.
// Guesses at one come from the goal, with a bound replaced by a counter (Gries), and from the
// numbers in the states that test runs reach (Ernst's Daikon). Those that are true in all these
// states are kept.
#pragma once

#include "prover/search/lemma_source.h"

namespace cinch {

class LoopInvariants : public LemmaSource {
 public:
  explicit LoopInvariants(Session& session) : session_(session) {}

  double delay() const override { return 0; }
  Proposals propose(const StuckGoal& goal, Term root) override;

 private:
  Session& session_;
  /// The formulas that it has looked at, and what it found for each.
  TermMap<Proposals> studied_;
};

}  // namespace cinch
