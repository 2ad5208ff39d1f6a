// Answers that Z3 is known to give wrongly. Each is put to another Z3 process, in a form in which
// the fault cannot arise.
#pragma once

#include "integration/solver/transcript.h"
#include "integration/z3/relay.h"

namespace cinch {

/// Whether it is a version that misreads a declared constant in a recursive function.
bool misreadsConstants(const Relay& relay);

/// Z3 takes a declared sort to be large, so that no stores turn one constant array over it into
/// another. Here each such array is a function with an axiom. True at once if there is none.
bool holdsForSmallSorts(Relay& relay, Transcript& transcript, const Command& check,
                        Relay::Clock::time_point until);

}  // namespace cinch
