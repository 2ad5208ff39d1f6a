// A verification condition holds many assertions, and few of them need induction.
#pragma once

#include "rewrite/term.h"

namespace cinch {

/// Formulas that together imply `formula`: one for each assertion on each path, with those
/// premises that have to do with it. Just `formula`, if it does not split or has too many paths.
Terms conditionsOf(Term formula);

}  // namespace cinch
