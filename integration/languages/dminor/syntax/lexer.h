// Cuts the text of a Dminor program into tokens.
#pragma once

#include "integration/formats/text/tokens.h"

namespace cinch::dminor {

/// A reserved word is a symbol. Throws `InputError`.
std::vector<Token> tokensOf(std::string_view text);

}  // namespace cinch::dminor
