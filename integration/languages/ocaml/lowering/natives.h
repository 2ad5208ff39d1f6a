// The functions of the prelude that are not written in OCaml, and of which no proof knows anything.
#pragma once

#include "integration/verifier/ir/value.h"

namespace cinch::ocaml {

/// Throws `std::out_of_range` if there is none.
verifier::Native nativeNamed(const std::string& name);

}  // namespace cinch::ocaml
