// From uses of clauses to the theorem that the assertions contradict one another. The facts that
// are missing, of predicates that were read as functions, are derived on the way.
#pragma once

#include "prover/horn/clauses.h"
#include "prover/horn/jumps.h"
#include "prover/horn/reduction.h"
#include "prover/search/proof_search.h"

namespace cinch {

/// One line of a derivation, for people.
struct DerivedFact {
  /// A call on values, or `false`.
  Term fact;
  /// The assertion that gives it.
  Term source;
  /// The earlier lines that it uses, counted from zero.
  std::vector<std::size_t> premises;
  /// Null, or how often the assertion is used in a row.
  Term times;
};

struct Refutation {
  Theorem theorem;
  std::vector<DerivedFact> facts;
};

struct RefutationContext {
  const Goal& goal;
  const Clauses& clauses;
  /// Their clauses are numbered after those of the system.
  const std::vector<Jump>& jumps;
  const Interpretation& functions;
  /// That which knows the functions.
  Session& session;
  /// That which has the assumptions of the goal.
  Knowledge& knowledge;
};

/// Nothing if the uses make no derivation. A variable with no value gets the simplest.
std::optional<Refutation> refutationBy(const Derivation& uses, const RefutationContext& context);

}  // namespace cinch
