// A goal of Lean's as the prover gets it, and what comes back when there is no proof.
#pragma once

#include "integration/hosts/lean/goals.h"
#include "prover/prover.h"

namespace cinch::lean {

class Question {
 public:
  Question(const OpenGoal& goal, Theory& theory, Solver& solver);

  /// With `plain`, a proof speaks of the user's functions alone.
  Outcome decide(double seconds, bool plain);
  /// How the last search oriented its equations.
  const PathOrder& order() const { return order_; }
  /// The text that cites each assumption.
  const TermMap<std::string>& facts() const { return facts_; }

  /// The values in Lean's notation, if Lean proves the goal false at them. The prover does not know
  /// what the proofs in a structure say, so its own word is not enough.
  std::optional<std::string> confirm(const Counterexample& counterexample,
                                     const Channel& channel) const;
  std::string describeFailure(const Outcome& outcome) const;

 private:
  void addFacts();
  Terms neededGuards();
  Goal goalWith(const Terms& guards) const;

  const OpenGoal& open_;
  Theory& theory_;
  Solver& solver_;
  /// That the variables hold no negative number where their types have a `Nat`.
  Terms guards_;
  Terms needed_;
  Terms assumptions_;
  TermMap<std::string> facts_;
  PathOrder order_;
  /// Until a first counterexample, after which another would be of no use.
  bool mayRefute_ = true;
};

}  // namespace cinch::lean
