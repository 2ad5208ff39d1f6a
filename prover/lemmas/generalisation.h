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
  Proposals recall(const StuckGoal::Form& form, Term root);
  Proposals generalise(const StuckGoal::Form& form, Term root);

  Session& session_;
  /// By the clause, the hypotheses and the root: several lines get stuck at the same goal.
  std::map<Terms, Proposals> known_;
  /// How many functions had been invented then. They give further facts.
  std::size_t invented_ = 0;
};

}  // namespace cinch
