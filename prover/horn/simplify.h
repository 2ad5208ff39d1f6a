// Generated clauses name each intermediate value. This writes the values in their place, and takes
// records and constructor equations apart.
//   `P(a) <= Q(b), a = cons(x, b), x = 1`   becomes   `P(cons(1, b)) <= Q(b)`
#pragma once

#include "prover/invariants/system.h"
#include "prover/limits/deadline.h"

namespace cinch {

struct Simplified {
  HornClause clause;
  /// Takes the variables that are gone to terms over those of `clause`.
  Substitution values;
  /// Takes the variables that are new to terms over the old ones.
  Substitution fields;

  /// Whether its constraints are seen to contradict one another.
  bool isVacuous() const;
};

/// The result holds just if `clause` does.
Simplified simplified(HornClause clause, const Deadline& deadline);

/// `term` with what is known of its constructors and numbers worked out.
Term tidied(Term term);

}  // namespace cinch
