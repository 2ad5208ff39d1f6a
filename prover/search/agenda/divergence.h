// Signs that a chain of lemmas has no end. A cost is only partly inherited, so such a chain would
// stay cheap for ever, and starve the one lemma that is general enough.
#pragma once

#include "rewrite/formula.h"

namespace cinch {

/// Whether `formula`, or its conclusion either way round, is an instance of `general`.
bool isInstanceOf(Term general, Term formula);
/// A lemma about 2 that needs the same about 3 will need it about 4.
bool differsOnlyInNumbers(Term a, Term b);
/// Whether `later` is `earlier` with more constructors and sums put in, as in Walsh's divergence
/// critic. Variables count as alike, and so do numerals.
///   `get(f(xs, [x]), n)`  grows into  `get(f(xs, [y, x]), n + 1)`
bool growsInto(Term earlier, Term later);

}  // namespace cinch
