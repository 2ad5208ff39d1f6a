// The recursive path ordering with lexicographic status (Dershowitz; Kamin and Levy).
// It is well founded and stable under substitution, for any precedence on symbols.
#pragma once

#include "rewrite/term.h"

namespace cinch {

class PathOrder {
 public:
  /// `rightToLeft` compares the arguments of a symbol from the last to the first.
  explicit PathOrder(bool rightToLeft = false) : rightToLeft_(rightToLeft) {}

  /// Functions stand above all other symbols, and among themselves by rank and then by age.
  void setRank(const Symbol* function, int rank) { ranks_[function] = rank; }
  /// Makes two functions one symbol as far as the ordering goes.
  void identify(const Symbol* function, const Symbol* with) { representatives_[function] = with; }
  int rankOf(const Symbol* function) const;

  bool greater(Term a, Term b) const;

 private:
  const Symbol* headOf(Term term) const;
  bool precedes(const Symbol* a, const Symbol* b) const;
  bool greater(Term a, Term b, int& fuel) const;
  bool greaterArguments(Term a, Term b, int& fuel) const;

  SymbolMap<int> ranks_;
  SymbolMap<const Symbol*> representatives_;
  bool rightToLeft_;
};

}  // namespace cinch
