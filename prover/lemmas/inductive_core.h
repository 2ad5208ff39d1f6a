// A guess that is true of a loop, and does not follow from the others, would block the proof. So
// only the largest inductive set is kept (Flanagan and Leino's Houdini).
#pragma once

#include "prover/lemmas/loop.h"
#include "prover/search/session.h"

namespace cinch {

/// Those of `guesses` that hold at the start and after each turn, given `premises`, without any
/// that the others imply. One that calls a function is kept untried, for it takes the prover to
/// tell.
Terms inductiveCoreOf(Terms guesses, const Loop& loop, const Terms& premises, Session& session);

}  // namespace cinch
