// A call that reads nothing, writes nothing and cannot fail may be made at any time, and as often
// as is convenient. A model of the library then need not follow when the real one makes it.
#pragma once

#include "integration/languages/ocaml/tree/tree.h"

namespace cinch::ocaml {

/// Whether a call of `function` on so many arguments is plainly such a one.
bool isPure(const Expr& function, std::size_t arguments);

}  // namespace cinch::ocaml
