// Random inputs seldom meet several premises at once, and a test that misses one tells nothing.
// These are two ways to meet them more often.
#pragma once

#include "prover/testing/generator.h"

namespace cinch {

/// An equivalent formula, without the variables that its premises give a value.
///   `f(x) = cons(y, ys) => p(y)`   becomes   `is-cons(f(x)) => p(head(f(x)))`
Term withPremisesSolved(Term formula);

/// Finds an input that meets the premises of `formula`, and then changes one variable at a time,
/// keeping each change that still meets them. Returns whether `formula` failed within `steps`.
bool failsOnAWalk(Term formula, Evaluator& evaluator, Generator& generator, RandomWorld& world,
                  int steps, std::uint64_t seed);

}  // namespace cinch
