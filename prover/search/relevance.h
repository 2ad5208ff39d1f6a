#pragma once

#include "rewrite/definition.h"

namespace cinch {

/// A formula that implies `goal`: without the premises that have nothing to do with its claim about
/// defined functions, and with its arithmetic worked out. It is `goal` itself unless that is large,
/// and most of it goes.
Term relevantPartOf(Term goal, const Definitions& definitions);

}  // namespace cinch
