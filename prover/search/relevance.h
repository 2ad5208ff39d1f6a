#pragma once

#include "rewrite/definition.h"

namespace cinch {

/// `goal` without the premises that have nothing to do with its claim about recursive functions, if
/// those are most of a large goal; or else `goal` itself. The result implies `goal`.
Term relevantPartOf(Term goal, const Definitions& definitions);

}  // namespace cinch
