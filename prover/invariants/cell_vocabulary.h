// The facts about cells that an invariant may have. Each is
//
//     forall cells. range and condition => body
//
// with one choice for each of the three from the same family.
#pragma once

#include "prover/invariants/shapes.h"
#include "prover/invariants/vocabulary.h"

namespace cinch {

struct CellFamily {
  Terms cells;
  /// Each is a conjunction of literals. The first is the one that the problem states, if any.
  std::vector<Terms> ranges;
  /// Literals. The first is `true`.
  Terms conditions;
  Terms bodies;
  /// The ends of the ranges.
  Terms ends;
};

/// For each predicate, the families in a vocabulary of that richness.
std::vector<std::vector<CellFamily>> cellFamiliesOf(const HornSystem& system,
                                                    const std::vector<Shapes>& shapes,
                                                    CellRichness richness, CellNames& names,
                                                    Session& session);

}  // namespace cinch
