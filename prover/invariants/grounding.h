// The instances that make a query with quantifiers and defined functions one for a solver that
// knows neither. A quantifier that may be false gets its Skolem terms. One that may be true is
// taken at the positions at which the query reads its arrays, which for the array property fragment
// of Bradley, Manna and Sipma is nearly all that it has to say.
//
// The search for invariants and the proof of its result use the same instances, so the kernel
// accepts what the search has checked.
#pragma once

#include "prover/session/library.h"

namespace cinch {

struct Grounding {
  /// Whether calls get their defining equations, and the instances of `laws` that match them.
  bool unfolds = false;
  /// Whether to go on for longer, and to take each quantifier at the ends of its range as well.
  bool thorough = false;
  /// Theorems, each with a call that holds all its variables.
  Terms laws;
};

struct GroundInstances {
  Trail uses;
  /// The instance of each use.
  Terms formulas;
};

/// If there are too many positions, those in the first formulas of `query` are preferred.
GroundInstances groundInstancesFor(const Terms& query, const Library& library,
                                   const Grounding& grounding);

}  // namespace cinch
