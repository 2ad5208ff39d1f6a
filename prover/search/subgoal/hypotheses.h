// The instances of an induction hypothesis that a subgoal can use, and their use as equations.
#pragma once

#include "prover/search/subgoal/sequent.h"

namespace cinch {

/// An induction in progress: the goal may be assumed at any values that are smaller in `order`.
struct Induction {
  Term goal;
  Order order;
  Terms variables;
  /// The calls in the normal form of the goal.
  Terms patterns;
  /// Instances of the theorems which say that the calls of the scheme descend.
  Trail descents;
  /// If the goal is joint: the same induction as it concerns each claim, and there, its `choice`.
  std::vector<Induction> claims;
  Substitution choice;
};

struct Hypotheses {
  std::vector<Substitution> instances;
  /// The instances in normal form, under the facts of the subgoal.
  Terms formulas;
};

/// Takes the instances that the scheme `planned`, those at parts of the induction variables, and
/// those that match calls of the subgoal.
Hypotheses findHypotheses(const Induction& induction, const std::vector<Substitution>& planned,
                          const Terms& guards, const Sequent& sequent, Rewriter& rewriter,
                          Trail& trail, const Parameters& parameters);

/// The subgoal after using each hypothesis as a rewrite rule (Boyer and Moore call this
/// fertilisation): from its larger side, or `backwards`. `unused` gets those that did not apply.
Sequent fertilise(const Sequent& sequent, const Terms& hypotheses, bool backwards, Terms& unused);

}  // namespace cinch
