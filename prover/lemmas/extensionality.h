// Reduces a relation between two containers to what the observers see of each. Tests choose
// which observations are enough. That splits a goal about two unlike recursions into facts about
// each one alone.
#pragma once

#include "prover/search/lemma_source.h"

namespace cinch {

class Extensionality : public LemmaSource {
 public:
  explicit Extensionality(Session& session) : session_(session) {}

  double delay() const override { return 0; }
  Proposals propose(const StuckGoal& goal, Term root) override;

 private:
  void reduce(const Clause& clause, Proposals& proposals);
  bool passes(Term formula);

  Session& session_;
};

}  // namespace cinch
