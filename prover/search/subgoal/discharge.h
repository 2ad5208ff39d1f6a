// Closes a subgoal in Z3, from its facts, its hypotheses and matching instances of lemmas.
#pragma once

#include "prover/search/subgoal/sequent.h"
#include "prover/session/session.h"

namespace cinch {

struct DischargeLimits {
  /// For one query of usual size, in the solver's units.
  unsigned budget;
  /// Whether to try again with the lemmas that match only in part.
  bool partialMatches;
};

/// `rewriter` assumes the facts of `sequent` and writes to `trail`, which also gets the instances.
/// `opened` gets what comes of opening quantifiers, and the obstacles to partial matches.
bool discharge(const Sequent& sequent, const Terms& hypotheses, Rewriter& rewriter, Trail& trail,
               Session& session, DischargeLimits limits, Terms& opened);

/// The instances of the library's lemmas that match `calls`.
Terms instancesAbout(const Terms& calls, Session& session);

}  // namespace cinch
