#pragma once

#include "integration/languages/bosque/syntax/syntax.h"

namespace cinch::bosque {

/// The types and functions of prelude.bsq.
const ProgramSyntax& prelude();

}  // namespace cinch::bosque
