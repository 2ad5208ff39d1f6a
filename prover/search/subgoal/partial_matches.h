// Instances of lemmas that no trigger finds, because the subgoal is a special case in disguise:
// `drop(0, s)` does not match `s`, nor `pow(x, i + j)` `pow(x, n)`. Any call of a lemma is matched,
// and the variables that are left get base values and the subgoal's own terms.
#pragma once

#include "prover/session/session.h"

namespace cinch {

struct PartialMatches {
  /// In normal form, those with the fewest new calls first.
  Terms instances;
  /// The new calls on a base value, such as `app(a, nil)`. A lemma about one may complete a match.
  Terms obstacles;
};

/// Instances that speak of the calls in `query`. `rewriter` writes to `trail`, which gets them too.
PartialMatches partialMatchesFor(const Terms& query, Rewriter& rewriter, Trail& trail,
                                 Session& session);

}  // namespace cinch
