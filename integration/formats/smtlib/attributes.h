// TIP's tools write attributes after a name that is being declared, as in `(Z :source Peano.Z)`.
// They have no bearing on meaning.
#pragma once

#include <optional>

#include "integration/formats/smtlib/sexpr.h"

namespace cinch {

/// Nothing unless `command` is a declaration or a definition that has such attributes.
std::optional<SExpr> withoutAttributes(const SExpr& command);

}  // namespace cinch
