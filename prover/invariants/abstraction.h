// Spacer as one more proposer. It is unsafe on datatypes and knows no recursive function, so it
// gets the numeric abstraction of a system: a predicate is over its fields, sizes and hints, and
// each term that is none of arithmetic's becomes a variable. A model of that is one of the system.
#pragma once

#include "prover/invariants/checks.h"

namespace cinch {

class NumericAbstraction {
 public:
  /// The `known` invariants are added to each call.
  NumericAbstraction(const HornSystem& system, const Invariants& known, Checks& checks);

  /// Unchecked invariants, the known ones among them, if Spacer finds any within `budget`.
  std::optional<Invariants> propose(Solver& solver, unsigned budget);
  /// Whether a larger budget would be of no use.
  bool exhausted() const { return exhausted_; }

 private:
  Term abstracted(Term term, Terms& facts);

  Invariants known_;
  /// For each predicate: its abstraction on variables, and what these stand for.
  Terms heads_;
  std::vector<Terms> features_;
  std::vector<Clause> clauses_;
  TermMap<Term> done_;
  bool exhausted_ = false;
};

}  // namespace cinch
