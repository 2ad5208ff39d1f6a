// Answers that Z3 is known to give wrongly. Each is put to another Z3 process, in a form in which
// the fault cannot arise.
#pragma once

#include "integration/server/z3/relay.h"

namespace cinch {

/// Whether it is a version that misreads a declared constant in a recursive function.
bool misreadsConstants(const Relay& relay);

/// Z3 takes a declared sort to be large. So it gives each array over one a default element, which
/// constant arrays, maps and lambdas fix and which no `store` changes. That last rule is wrong if
/// the sort is small, and all the others hold.
///
/// This starts a Z3 on `check` after the commands in force, where each `store` over a sort of
/// unknown size is a function with axioms. Null if that rule cannot have been used.
std::unique_ptr<Relay> askWithSmallSorts(Relay& relay, const Command& check);

}  // namespace cinch
