// Proposes the stuck goal itself, made as general as tests allow: subterms become variables,
// occurrences are taken apart, and premises are dropped or weakened.
#pragma once

#include "prover/search/lemma_source.h"

namespace cinch {

class Generalisation : public LemmaSource {
 public:
  explicit Generalisation(Session& session) : session_(session) {}

  double delay() const override { return 0; }
  Proposals propose(const StuckGoal& goal, Term root) override;

 private:
  Proposals generalise(const StuckGoal::Form& form, Term root);

  Session& session_;
};

}  // namespace cinch
