// The clauses of a predicate, read as the cases of a definition, and joined into its body.
#pragma once

#include "prover/session/session.h"

namespace cinch {

/// Where the conditions hold, the result is `value`. Each condition may rest on those before it.
struct Alternative {
  Terms conditions;
  Term value;
};

/// A tree of conditions, in which each is asked once. Where several alternatives apply, it takes
/// the first. Where none does, it gives `otherwise`.
Term joinedCases(const std::vector<Alternative>& alternatives, Term otherwise, Session& session);

}  // namespace cinch
