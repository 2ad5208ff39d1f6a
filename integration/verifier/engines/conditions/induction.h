// Goals for the cover-set tactic, through its public interface.
//
// Much is known at a step, and most of it would only be in the way of an induction. So a goal
// starts with the branch conditions and the preconditions alone. Each counterexample then shows
// which of the other facts it needs.
#pragma once

#include <cinch/cinch.h>

#include "integration/verifier/engines/conditions/safety.h"

namespace cinch::verifier::conditions {

class Induction {
 public:
  struct Goal {
    Exprs premises;
    /// True as well, and not among the premises yet.
    Exprs spare;
    /// The first that is left is tried. Each says less than the one before, and would do.
    Exprs conclusions;
    /// Whether more time could settle it.
    bool open = true;
    /// That of its last attempt.
    int round = -1;
  };

  struct Attempt : Search {
    std::optional<z3::expr> stuck;
  };

  Induction(Encoding& encoding, const CallSites& sites, Settings settings);

  /// That the last step of `chain`, a check or a call, does not fail at `place`.
  Goal goalFor(const Chain& chain, const Place* place);
  /// `Refuted` means that all that is known holds in the model.
  Attempt attempt(Goal& goal, const Budget& budget);

  /// An equation for each call in `formulas` of a recursive function that is shown to terminate, so
  /// that it holds whether or not an execution makes that call.
  Exprs equationsFor(const Exprs& formulas, const Budget& budget);
  /// Whether it holds for all values of its variables.
  bool proves(const z3::expr& formula, const Budget& budget) {
    return prove({}, formula, budget).status == Status::Proved;
  }

 private:
  /// Returns whether it has any recursive function.
  bool define(const z3::expr& formula);
  Attempt prove(const Exprs& premises, const z3::expr& conclusion, const Budget& budget);
  bool addBrokenFact(Goal& goal, const z3::model& model) const;

  Encoding& encoding_;
  Safety safety_;
  Tactic tactic_;
  /// Those that the tactic has, and whether each leads to a recursion.
  std::map<const Definition*, bool> defined_;
  /// The recursive functions by their symbols, and whether the equation of each was proved.
  std::map<unsigned, const Procedure*> recursions_;
  std::map<const Procedure*, bool> total_;
};

}  // namespace cinch::verifier::conditions
