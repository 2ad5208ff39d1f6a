// Proposes the stuck goal itself, made as general as tests allow: subterms become variables,
// occurrences are taken apart, and premises are dropped or weakened.
#pragma once

#include "prover/search/agenda/lemma_source.h"

namespace cinch {

class Generalisation {
 public:
  explicit Generalisation(Session& session) : session_(session) {}

  Proposals propose(const StuckGoal& goal, Term root);

 private:
  Proposals cached(const StuckGoal::Form& form, Term root);
  Proposals generalise(const StuckGoal::Form& form, Term root);

  Session& session_;
  /// By the clause, the hypotheses and the root: several attempts get stuck at the same goal.
  std::map<Terms, Proposals> known_;
  /// How many functions had been invented when that was filled. A new one makes it stale.
  std::size_t invented_ = 0;
};

}  // namespace cinch
