// Measures for a recursion in which no size falls: what the problem's own functions make of a
// parameter, and for a list of numbers, how many of its pairs are out of order.
#pragma once

#include "prover/session/session.h"

namespace cinch {

Terms measuresByFunctions(const Definition& definition, const Symbols& known, Session& session);

}  // namespace cinch
