// Whether some pattern matches each value (Maranget).
#pragma once

#include "integration/verifier/ir/program.h"

namespace cinch::ocaml {

/// A case with a guard does not count. It may say no where finding out would take too long.
bool isExhaustive(const std::vector<verifier::Case>& cases, verifier::Type type);

}  // namespace cinch::ocaml
