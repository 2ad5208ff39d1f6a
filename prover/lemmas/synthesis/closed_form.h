// Fits arithmetic to a recursion on numbers: a polynomial, a minimum or maximum, a quotient or a
// comparison. Once the fit is proved, Z3 and polynomial normal forms do the rest.
#pragma once

#include "prover/session/session.h"

namespace cinch {

/// Formulas that passed testing and state the value of `call` with no recursion. There are none
/// unless its variables are all numbers, or it measures one structure.
Terms closedFormsOf(Term call, Session& session);

}  // namespace cinch
