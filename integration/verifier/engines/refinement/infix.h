// Formulas as a programmer writes them, in the user's names.
#pragma once

#include "integration/verifier/engines/symbolic/terms.h"

namespace cinch::verifier::symbolic {

/// If `conjunct`, it gets the parentheses that it needs beside `&&`. An inequality has what is
/// subtracted moved to its other side.
std::string infixOf(const z3::expr& term, const Vocabulary& vocabulary, bool conjunct = false);

}  // namespace cinch::verifier::symbolic
