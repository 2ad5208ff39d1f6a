#pragma once

#include "rewrite/formula.h"

namespace cinch {

/// A subgoal that is believed true, and that neither rewriting nor the solver could close.
struct StuckGoal {
  /// One way to state it. Proving any one closes the subgoal.
  struct Form {
    Clause clause;
    /// The induction hypotheses that were not used up in reaching `clause`.
    Terms hypotheses;
  };

  /// The subgoal itself, and then what it becomes when the hypotheses rewrite it.
  std::vector<Form> forms;
  /// What else the solver was told: instances of quantified facts, and equations between sizes.
  Terms background;
  /// Whether it lies below a speculative split.
  bool speculative = false;
  /// Whether it comes from the goal of the whole search, and not from a lemma.
  bool fromRoot = false;
  /// The conjecture that it comes from, the one that asked for that, and so on.
  Terms lineage;

  /// The formulas of all its forms.
  Terms formulas() const {
    Terms all;
    for (const Form& form : forms) {
      all.push_back(form.clause.conclusion);
      append(all, form.clause.premises);
    }
    return all;
  }
};

}  // namespace cinch
