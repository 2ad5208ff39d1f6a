// The instances of polymorphic assertions that a goal needs.
//
// A proof may use any instances. A counterexample has to answer for all of them, at every sort. It
// does so through finitely many: those that touch a function in use, until no new one does, and
// those at the sort parameters themselves. The latter are proved in the model with nothing known
// of the parameters, so they stand for all the rest. Every `refuted` relies on this file.
#pragma once

#include "integration/formats/smtlib/declarations.h"
#include "prover/goal/goal_builder.h"

namespace cinch {

struct Assertion : Statement {
  Names parameters;
  /// If it has parameters: whether it says only that the formula fails at some sorts.
  bool negated = false;

  bool holdsAtEverySort() const { return !parameters.empty() && !negated; }
};

struct Instances {
  std::vector<Statement> assumptions;
  Terms hints;
  /// Whether a model of `assumptions` gives a model of the axioms.
  bool complete = true;
};

/// `formulas` are the rest of the goal. The hints are instances of what `lemmas` deny.
Instances instancesFor(const Terms& formulas, const std::vector<const Assertion*>& axioms,
                       const std::vector<const Assertion*>& lemmas, Declarations& declarations);

}  // namespace cinch
