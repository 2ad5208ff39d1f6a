// Divide and conquer takes a container apart in two, and no lemma about one part says enough. Where
// a goal asks the same of both, this proposes that the answers make up that for the whole.
//   `count(x, take(n, xs)) + count(x, drop(n, xs)) = count(x, xs)`
#pragma once

#include "prover/search/lemma_source.h"

namespace cinch {

class Partitions : public LemmaSource {
 public:
  explicit Partitions(Session& session) : session_(session) {}

  double delay() const override { return 0; }
  Proposals propose(const StuckGoal& goal, Term root) override;

 private:
  Session& session_;
};

}  // namespace cinch
