// Z3's commands for fixed points, as Horn clauses. A query has an answer just if the rules and its
// denial are unsatisfiable.
#pragma once

#include "integration/formats/smtlib/assertions.h"

namespace cinch {

/// Reads `(rule F [NAME])`. Each throws `InputError`.
Assertion readRule(const SExpr& command, Declarations& declarations);
/// The goal of `(query SUBJECT)`, which is a relation or a formula. It is unsupported if the rules
/// or the query are not Horn, or mention something declared that is no relation.
Goal goalOfQuery(const SExpr& subject, std::vector<Assertion> rules, Declarations& declarations);

}  // namespace cinch
