// From text to a module or a call, and back. docs/dminor.md gives the grammar. Reading throws
// `InputError`, also at what nests too deeply.
#pragma once

#include "integration/languages/dminor/syntax/syntax.h"

namespace cinch::dminor {

Module parseModule(std::string_view text, std::size_t maxNesting);

/// `f(1, {2, 3}) in order {3, 2}`
Invocation parseInvocation(std::string_view text, const Module& module, std::size_t maxNesting);
std::string notationOf(const Invocation& invocation, const Module& module);

}  // namespace cinch::dminor
