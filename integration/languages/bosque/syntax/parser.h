#pragma once

#include <string_view>

#include "integration/languages/bosque/syntax/syntax.h"

namespace cinch::bosque {

// Both throw `InputError`, also at anything that nests more than `maxDepth` deep.
ProgramSyntax parseProgram(std::string_view text, std::size_t maxDepth);
InvocationSyntax parseInvocation(std::string_view text, std::size_t maxDepth);

}  // namespace cinch::bosque
