// The assertions of a script, and the goal that they make.
#pragma once

#include "integration/formats/smtlib/declarations.h"
#include "integration/formats/smtlib/monomorphiser.h"
#include "prover/goal/goal_builder.h"

namespace cinch {

/// Reads `(assert F)`, or with `negated`, `(prove F)`.
Assertion readAssertion(const SExpr& command, bool negated, Declarations& declarations);
Assertion readFormula(const SExpr& formula, bool negated, Declarations& declarations);

/// If `conjecture` is null, one of the assertions is taken as the negated conjecture. The goal's
/// hints are the instances of `lemmas` at the sorts that it uses.
Goal goalOf(std::span<const Assertion> assertions, const Assertion* conjecture,
            Declarations& declarations, const std::vector<const Assertion*>& lemmas = {});

}  // namespace cinch
