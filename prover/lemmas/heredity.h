// A premise about a whole that is joined from parts often holds of each part, and may let one part
// answer for the whole.
//   `ordered(app(xs, ys))`   gives   `ordered(ys)`,   and   `last(app(xs, ys)) = last(ys)`
#pragma once

#include "prover/search/lemma_source.h"

namespace cinch {

class Heredity : public LemmaSource {
 public:
  explicit Heredity(Session& session) : session_(session) {}

  /// Where the parts are related as well, synthesis finds the stronger equivalence sooner.
  double delay() const override { return 1.5; }
  Proposals propose(const StuckGoal& goal, Term root) override;

 private:
  Session& session_;
};

}  // namespace cinch
