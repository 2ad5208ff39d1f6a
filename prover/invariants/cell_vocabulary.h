// The facts about cells that an invariant may have. Each is
//
//     forall cells. range and condition => body
//
// with one choice for each of the three from the same family.
#pragma once

#include <set>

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
  /// Those of them that come from a claim or a premise.
  Terms stated;
  /// The ends of the ranges.
  Terms ends;
};

/// For one predicate, the pairs of ends that are never more than a cell or two apart. Facts about
/// such a range are many, and are true by accident or are better said of the cells themselves.
using NarrowRanges = std::set<std::pair<Term, Term>>;

/// For each predicate, the families in a vocabulary of that richness.
std::vector<std::vector<CellFamily>> cellFamiliesOf(const HornSystem& system,
                                                    const std::vector<Shapes>& shapes,
                                                    const std::vector<NarrowRanges>& narrow,
                                                    CellRichness richness, CellNames& names,
                                                    Session& session);

}  // namespace cinch
