// From the assertions of a script to a goal and its assumptions. The script is unsatisfiable
// exactly when the goal follows from the assumptions.
#pragma once

#include "integration/smtlib/declarations.h"
#include "prover/goal.h"

namespace cinch {

/// A formula with its outer quantifiers opened.
struct Assertion {
  /// It says that `body` holds for all values of `variables`, or else that it fails for some.
  bool universal = true;
  Terms variables;
  /// Null if it cannot be stated because of polymorphic recursion.
  Term body;
  std::string name;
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
