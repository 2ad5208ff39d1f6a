// A clause as one of its calls, or its head, sees it: with the parameters of that predicate in the
// place of the variables that the arguments settle.
//   in `P(x + 1, y) <= P(x, y), x < y`, the head `P(a, b)` sees `x < y` as `a - 1 < b`
#pragma once

#include "prover/invariants/dataflow.h"
#include "prover/invariants/system.h"

namespace cinch {

class CallView {
 public:
  /// Where several arguments settle a variable, those for the `preferred` parameters come first.
  CallView(const HornClause& clause, Term call, const Predicate& predicate,
           const Terms& preferred = {});

  bool knows(Term term) const { return flow_.knows(term); }
  /// A variable that it does not know stays as it is.
  Term operator()(Term term) const { return parameters_(values_(term)); }
  /// What the clause demands of the arguments by their form and by its equations.
  Terms demands() const { return parameters_(conditions_); }

 private:
  Dataflow flow_;
  Substitution parameters_;
  Substitution values_;
  Terms conditions_;
};

}  // namespace cinch
