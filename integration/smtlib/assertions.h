// The assertions of a script, and the instances of those that are polymorphic.
#pragma once

#include "integration/smtlib/declarations.h"
#include "prover/goal/goal_builder.h"

namespace cinch {

struct Assertion : Statement {
  /// If it is polymorphic: its sort parameters, and the text to read again at other sorts.
  Names parameters;
  const SExpr* text = nullptr;
  bool negated = false;
};

/// Reads `(assert F)`, or with `negated`, `(prove F)`.
Assertion readAssertion(const SExpr& command, bool negated, Declarations& declarations);
Assertion readFormula(const SExpr& formula, bool negated, Declarations& declarations);

/// If `conjecture` is null, one of the assertions is taken as the negated conjecture. The goal's
/// hints are the instances of `lemmas` at the sorts that it uses.
Goal goalOf(const std::vector<Assertion>& assertions, const Assertion* conjecture,
            Declarations& declarations, const std::vector<const Assertion*>& lemmas = {});

}  // namespace cinch
