// What may be said of the cells of an array, or of the keys of a map. A *shape* is a formula about
// the state and a few *cells*, which are variables for positions or keys, such as `a[k] <= m`. Its
// range is left open. Shapes are read off the clauses:
//
//   a claim or a premise    `forall k. 0 <= k < n => b[k] > a[k]`   gives `b[k] > a[k]`
//   a store                 `b[i] := a[i] + 1`                      gives `b[k] = a[k] + 1`
//   a test                  `a[i] = key`                            gives `a[k] != key`, and so on
//   a claim before a store  `c[k] > 0` and `c[i] := a[i] - b[i]`    give  `a[k] - b[k] > 0`
//
// Each then passes through the clauses to the other predicates.
#pragma once

#include "prover/invariants/system.h"
#include "prover/session/session.h"

namespace cinch {

struct Shape {
  /// With none, it is a plain formula about the state.
  Terms cells;
  Term body;
  /// What relates the cells to one another, such as `k < l`.
  Term link;
  /// If the problem states a range: for each cell its lower and its upper end, or null for none.
  Terms range;

  bool operator==(const Shape& other) const = default;
};

/// All that the clauses suggest for one predicate, over its parameters and the cells.
struct Shapes {
  std::vector<Shape> shapes;
  /// Where a range may start or end, the likeliest first. The first is zero.
  Terms ends;
  /// The positions and keys at which the clauses read or write.
  Terms positions;
  /// The atoms of the claims that are about no cell.
  Terms conditions;
  /// What the clauses ask of a cell.
  Terms tests;
};

/// The variables that stand for cells. Shapes that differ only in names are thus equal.
class CellNames {
 public:
  Term at(Sort sort, std::size_t index);

 private:
  std::map<std::pair<Sort, std::size_t>, Term> cells_;
};

/// Whether the clauses speak of arrays or of all numbers of a range.
bool hasCells(const HornSystem& system);

/// One for each predicate. The equations among the `known` invariants relate its counters.
std::vector<Shapes> shapesOf(const HornSystem& system, const Invariants& known, CellNames& names,
                             Session& session);

/// That `a` is at most, at least, below, above and equal to `b`, as far as their sort has an order.
Terms comparisonsOf(Term a, Term b);

}  // namespace cinch
