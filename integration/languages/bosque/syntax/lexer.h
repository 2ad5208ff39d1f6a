// Cuts the text of a BosqueIR program into tokens.
#pragma once

#include "integration/formats/text/source.h"
#include "integration/formats/text/tokens.h"

namespace cinch::bosque {

/// A symbol gets its ASCII spelling. Throws `InputError`.
std::vector<Token> tokensOf(std::string_view text);

}  // namespace cinch::bosque
