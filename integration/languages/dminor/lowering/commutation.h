// Steps of an `accumulate` that can be seen to commute: each adds to the accumulator, or to each of
// its fields, by one associative and commutative operator, something that does not depend on it.
#pragma once

#include "integration/languages/dminor/syntax/syntax.h"

namespace cinch::dminor {

bool commutesPlainly(const Node& accumulation);
/// Whether also a step goes wrong, or does not, whatever the steps before it were.
bool failsPlainly(const Node& accumulation);

}  // namespace cinch::dminor
