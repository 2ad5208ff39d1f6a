// Explores what a given predicate implies for the other calls on the same structure, as in
// `leftist(h) => rank(h) = height(h)` or `above(y, xs) and x < y => count(x, xs) = 0`.
#pragma once

#include "prover/lemmas/synthesis/fragments.h"
#include "prover/lemmas/synthesis/samples.h"
#include "prover/search/agenda/lemma_source.h"

namespace cinch {

class Implications {
 public:
  Implications(Session& session, std::shared_ptr<Samples> samples)
      : session_(session), samples_(std::move(samples)) {}

  Proposals propose(const StuckGoal& goal, Term root);

 private:
  Terms study(const Relation& relation, const Symbols& nearby, Term root);

  Session& session_;
  std::shared_ptr<Samples> samples_;
  std::map<std::pair<Term, Term>, Terms> findings_;
};

}  // namespace cinch
