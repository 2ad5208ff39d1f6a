// Plays the outside. It is code of the core like any other, so each engine knows what a client may
// do: choose an entry point, give it any values, which may be the program's own arrays, keep what
// it returns, and call again.
#pragma once

#include "integration/languages/ocaml/analysis/entry_points.h"
#include "integration/languages/ocaml/lowering/lowering.h"
#include "integration/languages/ocaml/outside/harness.h"

namespace cinch::ocaml {

/// Lowers the definitions, and then whatever the outside may do with them.
Harness lowerWithClient(Lowering& lowering, const Block& definitions, const Interface& interface,
                        const EntryPoints& entries);

}  // namespace cinch::ocaml
