// Closes a subgoal in Z3, from its facts, its hypotheses and matching instances of lemmas.
#pragma once

#include "prover/search/subgoal/sequent.h"
#include "prover/session/session.h"

namespace cinch {

/// `rewriter` assumes the facts of `sequent` and writes to `trail`, which also gets the instances.
/// What comes of opening quantifiers is added to `opened`.
bool discharge(const Sequent& sequent, const Terms& hypotheses, Rewriter& rewriter, Trail& trail,
               Session& session, unsigned budget, Terms& opened);

/// The instances of the library's lemmas that match `calls`.
Terms instancesAbout(const Terms& calls, Session& session);

}  // namespace cinch
