// The Horn clauses of a program. They have a model if no run fails at any of their places.
#pragma once

#include <set>

#include "integration/verifier/engines/symbolic/terms.h"

namespace cinch::verifier::symbolic {

struct Clause {
  Exprs body;
  /// A call of a predicate, or false.
  z3::expr head;
  /// If it says that a run fails: where.
  const Place* place = nullptr;
};

/// Whether it is a call of a predicate or of a definition.
bool isCall(const z3::expr& formula, const Vocabulary& vocabulary);

/// Closed formulas, with the queries of `places` alone.
z3::expr_vector formulasOf(const std::vector<Clause>& clauses, const Places& places,
                           const Vocabulary& vocabulary);

/// A script in the form of CHC-COMP, for clauses with no datatypes. Each argument of a predicate
/// is a variable, and the one query is that `failure` holds of no line.
std::string scriptOf(const std::vector<Clause>& clauses, Vocabulary& vocabulary,
                     const std::function<std::size_t(const Place&)>& lineOf);

}  // namespace cinch::verifier::symbolic
