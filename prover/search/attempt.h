// One attempt to prove a formula by one scheme. It stops at the first subgoal that it cannot
// close, and can be taken up again when more lemmas are known.
#pragma once

#include "prover/search/hypotheses.h"
#include "prover/search/session.h"
#include "prover/search/splitting.h"
#include "prover/search/stuck_goal.h"

namespace cinch {

/// A node in the case analysis of an attempt.
struct Branch {
  Sequent sequent;
  Terms guards;
  /// The hypotheses that the scheme gives this case.
  std::vector<Substitution> planned;
  int speculations = 0;
  /// Instances of lemmas that no trigger would find.
  Trail supplied;

  /// What its simplification used, and what the attempts to close it used besides.
  Trail trail;
  std::size_t simplification = 0;
  std::vector<Substitution> hypotheses;
  bool closed = false;

  /// Null, with one child, where a call was unfolded without a split.
  Term subject;
  std::vector<std::shared_ptr<Branch>> children;
  /// Set if it could not be closed as it stands. Its children may still succeed.
  std::optional<StuckGoal> stuck;
  /// The moves that are left to try if the children fail.
  std::vector<Move> alternatives;
  /// How much of the library it has seen. Nothing if it has not been worked on.
  std::optional<std::size_t> seen;
  bool forced = false;
  /// The form of its stuck goal that lemma sources were last asked about.
  Term reported;
};

class Attempt {
 public:
  enum class Status : std::uint8_t { Proved, Stuck, Paused, Failed };

  /// How hard it splits before it gives up on a subgoal.
  struct Reach {
    int speculations;
    std::size_t alternatives;
    /// For one query of usual size, in the solver's units.
    unsigned budget;
  };

  /// `normal` is the normal form of `goal`. An empty scheme gives a proof by cases alone.
  Attempt(Session& session, Term goal, Term normal, const Scheme& scheme, Reach reach);

  /// Works on at most `limit` subgoals.
  Status advance(int limit);
  /// After `Stuck`: the open branches from the root down.
  const std::vector<std::shared_ptr<Branch>>& stuckBranches() const { return stuck_; }
  /// After `Proved`.
  const Theorem& theorem() const { return theorem_.value(); }

  /// Closes a stuck branch by an instance of a lemma that implies one of its forms.
  static void close(Branch& branch, Use lemma);
  /// Has a stuck branch tried again with an instance of a lemma.
  static void supply(Branch& branch, Use lemma);

 private:
  std::shared_ptr<Branch> plan(const CaseTree& cases, const Sequent& sequent, const Terms& guards);
  Status advance(const std::shared_ptr<Branch>& branch);
  Status advanceChildren(Branch& branch);
  bool affectedByNewLemmas(Branch& branch) const;
  void work(Branch& branch);
  bool closeWithHypotheses(Branch& branch, const Sequent& sequent, Simplifier& simplifier,
                           const Terms& hypotheses, StuckGoal& stuck);
  void speculate(Branch& branch, std::vector<Move> moves);
  void split(Branch& branch, const Move& move);

  Session& session_;
  Induction induction_;
  Reach reach_;
  std::shared_ptr<Branch> root_;
  std::vector<std::shared_ptr<Branch>> stuck_;
  std::optional<Theorem> theorem_;
  int fuel_ = 0;
  int left_ = 0;
};

}  // namespace cinch
