// The rules of inference. Search proposes, and only these make a `Theorem`.
#pragma once

#include <optional>

#include "prover/kernel/theorem.h"
#include "prover/smt/solver.h"

namespace cinch {

/// A rule was applied to something that it does not fit.
struct Rejected : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// What goals are decided against. An assumption holds for all values of its variables.
struct Problem {
  const Definitions& definitions;
  Terms assumptions;
};

/// Theorems of different kernels must not be mixed. Each rule throws `Rejected` on a misuse.
class Kernel {
 public:
  Kernel(const Problem& problem, Solver& solver, bool trustDefinitions);

  const Definitions& definitions() const { return definitions_; }

  Theorem assume(Term formula) const;

  /// `formula` is the equation of a closure, either half of the meaning of a quantifier, or a rule
  /// of an inductive predicate.
  static Theorem mean(const Symbol* binder, Term formula);

  /// A new function, of which no formula so far can speak.
  const Symbol* introduce(const std::string& name, const std::vector<Sort>& domain, Sort range);
  /// Gives an introduced function its one definition. It is then admitted like any other.
  void define(Definition definition);
  bool isIntroduced(const Symbol* function) const { return introduced_.contains(function); }

  /// The equation of each function in `component`, within its domain if it has one, and with
  /// its postcondition.
  std::vector<Theorem> admit(const Component& component, const Termination& termination);
  /// The functions that were admitted with no argument. Any theorem may rest on them.
  const Symbols& trusted() const { return trusted_; }

  /// Nothing if the solver cannot show within `budget` that the instances imply `formula`.
  std::optional<Theorem> conclude(Term formula, std::vector<Instance> instances,
                                  unsigned budget) const;

  /// `leaves` states the `caseObligation` of each leaf of `cases`, from left to right.
  static Theorem induct(Term goal, Order order, CaseTree cases, std::vector<Theorem> leaves);

 private:
  void checkClosed(const Component& component, const Rankings& rankings) const;
  bool justifies(const Termination& termination, const Component& component) const;

  /// The problem's, and those of the introduced functions.
  Definitions definitions_;
  SymbolSet introduced_;
  Symbols trusted_;
  TermSet assumptions_;
  Solver& solver_;
  bool trustDefinitions_;
};

/// Under `guards`, the goal follows from those of its `hypotheses` that are smaller.
Term caseObligation(Term goal, const Order& order, const Terms& guards,
                    const std::vector<Substitution>& hypotheses);

/// The formulas that are unsatisfiable together if `instances` imply `formula`.
Terms refutationOf(Term formula, const std::vector<Instance>& instances);

}  // namespace cinch
