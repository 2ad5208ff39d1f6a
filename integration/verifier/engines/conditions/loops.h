// Guesses about a loop that is written as a recursion, or as a reduction of a range. Its invariant
// is usually what is asked of it, with a conjunct left out or with a bound replaced by the counter
// (Gries, The Science of Programming, chapter 16).
#pragma once

#include "integration/verifier/engines/procedures/encoding.h"

namespace cinch::verifier::conditions {

/// The parameters that some call of `procedure` to itself changes.
Exprs changingParametersOf(const Procedure& procedure);

/// What may hold at each call, if `asked` is to hold of the result.
Exprs loopInvariantsOf(const Procedure& procedure, const Exprs& asked, Lists& lists);

/// What may hold at each turn of a reduction of a range, if `asked` is to hold of its result.
Exprs invariantsAlongRange(const Fold& fold, const Exprs& asked, Lists& lists);

/// What may hold at each return: a recursion along the positions of a list has done part of what
/// `asked` compares it with.
Exprs partialResultsOf(const Procedure& procedure, const Exprs& asked, Lists& lists);

}  // namespace cinch::verifier::conditions
