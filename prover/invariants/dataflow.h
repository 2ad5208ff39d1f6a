// Reads constraints as a computation: from the variables that are known, it works out others.
//   known `xs`:  `xs = cons(x, r)`, `n + 1 = x`
//   ->  check `is-cons(xs)`;  `x := head(xs)`;  `r := tail(xs)`;  `n := x - 1`
#pragma once

#include "rewrite/substitution.h"

namespace cinch {

class Dataflow {
 public:
  struct Step {
    /// If null, `value` is a condition to check.
    Term variable;
    Term value;
  };

  void know(Term variable) { known_.insert(variable); }
  bool knows(Term term) const;
  void require(Term constraint);
  /// The steps that can be taken now. They speak only of what is known before them.
  std::vector<Step> settle();
  /// The constraints that still have unknown variables.
  Terms& pending() { return pending_; }

 private:
  bool solve(Term constraint, std::vector<Step>& steps);
  bool solve(Term open, Term known, std::vector<Step>& steps);
  bool solveLinear(Term equation, std::vector<Step>& steps);
  void assign(Term variable, Term value, std::vector<Step>& steps);

  TermSet known_;
  Terms pending_;
};

/// Adds the assignments among `steps` to `values`, and their conditions to `conditions`, all in
/// terms of the variables that were known at first.
void compose(const std::vector<Dataflow::Step>& steps, Substitution& values, Terms& conditions);

/// The two or more cases of a disjunction or a conditional. Empty for any other formula.
Terms casesOfFormula(Term formula);

}  // namespace cinch
