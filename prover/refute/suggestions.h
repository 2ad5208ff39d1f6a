// The lemmas that an `unknown` offers to the user. A lemma gets into the agenda on a few hundred
// small tests, which many false ones pass. So only one that has also withstood the whole search for
// a counterexample is shown.
#pragma once

#include "prover/refute/refuter.h"

namespace cinch {

class Suggestions {
 public:
  Suggestions(Knowledge& knowledge, const Goal& goal) : knowledge_(knowledge), goal_(goal) {}

  /// Runs the refuter on the cheapest open lemma that is not vetted yet. Returns false if there is
  /// none, or enough are vetted.
  bool vetNext(const Agenda& agenda);
  /// The vetted lemmas that were not refuted and are still open, the most promising first.
  Terms survivors(const Agenda& agenda) const;

 private:
  Knowledge& knowledge_;
  const Goal& goal_;
  const Parameters& parameters_ = knowledge_.session.parameters;
  TermSet vetted_;
  TermSet survived_;
};

}  // namespace cinch
