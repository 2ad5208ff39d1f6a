// A bound on a quotient, such as a mean, does not survive an induction step. The same bound on its
// dividend does.
//   `total(xs) div count(xs) <= 100`   gives   `total(xs) <= 100 * count(xs)`
#pragma once

#include "prover/search/lemma_source.h"

namespace cinch {

class Quotients : public LemmaSource {
 public:
  explicit Quotients(Session& session) : session_(session) {}

  double delay() const override { return 0; }
  Proposals propose(const StuckGoal& goal, Term root) override;

 private:
  Session& session_;
};

}  // namespace cinch
