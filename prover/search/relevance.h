// Cuts a large goal down to what an induction needs. A verifier's condition is mostly premises that
// have nothing to do with its recursion.
#pragma once

#include "prover/session/session.h"

namespace cinch {

/// A formula that implies `goal`: without the premises that have nothing to do with its claim about
/// defined functions, and with its arithmetic worked out. It is `goal` itself unless that is large,
/// and most of it goes.
Term relevantPartOf(Term goal, const Session& session);

/// `goal` without the premises about each structure that its claim does not mention, as far as
/// tests allow. Such a structure draws induction to itself, and spoils the hypothesis.
///   `all(xs) and len(xs) + len(ys) = n => all(f(xs))` becomes `all(xs) => all(f(xs))`
Term withoutIdleStructures(Term goal, Tester& tester);

}  // namespace cinch
