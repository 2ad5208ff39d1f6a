// What a front end asks of the prover: a conjecture, with its assumptions.
#pragma once

#include "rewrite/term.h"

namespace cinch {

/// An assertion other than the conjecture, as an assumption of a goal or a premise of its formula.
struct Given {
  Term formula;
  /// Empty unless the user gave it one.
  std::string name;
};

/// A conjecture, as a front end hands it to the prover.
struct Goal {
  std::string name;
  /// It is claimed for all values of its variables.
  Term formula;
  /// Those of the formula, and any others that a counterexample should give a value.
  Terms variables;
  /// Each holds for all values of its variables.
  Terms assumptions;
  /// Those of them that stand for all their instances at other sorts. Being true in one model is
  /// not enough for these: they must be proved there, whatever their sort parameters are.
  Terms generic;
  std::vector<Given> givens;
  /// The patterns that the user has given assumptions, for Z3.
  TermMap<std::vector<Terms>> triggers;
  /// Set if the assertions are meant as Horn clauses, and the question is whether they have a
  /// model.
  bool horn = false;
  /// Lemmas to try first. They are proved before they are used.
  Terms hints;
  /// Set if some assumption had to be left out. A proof then stands, but no counterexample does.
  bool incomplete = false;
  /// Functions and sorts that stand, as declared ones, for what could not be stated. A proof holds
  /// whatever they are, but a counterexample must not touch them.
  Symbols placeholders;
  std::vector<Sort> placeholderSorts;
  /// Why there are placeholders, in words for the user.
  std::string shortfall;
  /// If not empty, the goal could not be stated, for this reason.
  std::string unsupported;
};

}  // namespace cinch
