// Whether some pattern matches each value (Maranget).
#pragma once

#include "integration/verifier/lambda/program.h"

namespace cinch::ocaml {

/// A case with a guard does not count. It may say no where finding out would take too long.
bool isExhaustive(const std::vector<lambda::Case>& cases, lambda::Type type);

}  // namespace cinch::ocaml
