// What terms and facts suggest about the cells of one predicate.
#pragma once

#include "prover/invariants/shapes.h"

namespace cinch {

inline constexpr std::size_t kMostCells = 3;
inline constexpr std::size_t kMostShapes = 160;

/// Gathers the shapes of one predicate. It is given terms over the parameters, in which any other
/// variable is a *stranger*: one of a clause that the arguments do not settle.
class ShapeCollector {
 public:
  ShapeCollector(const Predicate& predicate, Terms fixed, const Terms& known, CellNames& names,
                 Session& session);

  Shapes found;

  const Terms& fixed() const { return fixed_; }
  bool moves(Term term) const;
  Terms strangersIn(const Terms& terms, const Terms& cells = {}) const;
  void add(Shape shape);
  void addEnd(Term end);
  /// A range may end on either side of it.
  void addEndsAround(Term position);
  void addCondition(Term formula);
  void addPosition(Term position);
  /// Reads that `facts` never hold together. Their strangers become cells.
  void readDenial(const Terms& facts, bool stated = true);
  /// `formulas` with a cell in the place of `position`, in each way that there is.
  ///   `b[j] = a[i]` at `j`, where `i + j = n`, gives `b[k] = a[i]` and `b[k] = a[n - k]`
  std::vector<std::pair<Term, Terms>> generalised(const Terms& formulas, Term position);
  /// Adds `formula` about each cell, where it is about the one at `position`. In a rule, a stranger
  /// there is a key that is picked at will, and lies in no range.
  void addAt(Term position, Term formula, bool inARule = true);
  void readTest(Term test, bool inARule);
  /// A counter goes as far as its bound.
  void readBound(Term comparison);
  /// A claim about all of an input holds for as much of it as a counter has passed.
  ///   `c[k] = count(a, n, k)` gives `c[k] = count(a, i, k)`
  void addProgress();
  /// An inner loop holds one cell of a claim still, and goes over the others.
  void specialise();

 private:
  Term normal(Term term);
  /// Takes the other counters to what they are in terms of `counter`.
  Substitution tiesTo(Term counter) const;
  /// The cells at which `shape` reads where the clauses do.
  void addEndsFor(const Shape& shape);
  void readCases(const Terms& facts, bool stated, std::size_t& count);
  void readCase(const Terms& facts, bool stated);
  bool takeBound(Shape& shape, Term cell, Term fact);

  const Predicate& predicate_;
  Terms fixed_;
  Terms equations_;
  CellNames& names_;
  Session& session_;
};

}  // namespace cinch
