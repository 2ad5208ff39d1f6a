// The lemmas that an `unknown` offers to the user. A lemma gets into the agenda on a few hundred
// small tests, which many false ones pass. So only one that has also withstood the whole search for
// a counterexample is shown.
#pragma once

#include "prover/refute/refuter.h"

namespace cinch {

class Suggestions {
 public:
  Suggestions(Knowledge& knowledge, const Goal& goal) : knowledge_(knowledge), goal_(goal) {}

  /// Attacks the most promising lemma that has not been attacked. False if there is no need to.
  bool vetNext(const Agenda& agenda);
  /// Those that withstood it and are still open, the most promising first.
  Terms survivors(const Agenda& agenda) const;

 private:
  Knowledge& knowledge_;
  const Goal& goal_;
  TermSet attacked_;
  TermSet survived_;
};

}  // namespace cinch
