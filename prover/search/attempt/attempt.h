// One attempt to prove a formula by one scheme. It stops at the first subgoal that it cannot
// close, and can be taken up again when more lemmas are known.
#pragma once

#include "prover/search/attempt/stuck_goal.h"
#include "prover/search/subgoal/hypotheses.h"
#include "prover/search/subgoal/splitting.h"
#include "prover/session/session.h"

namespace cinch {

/// A node in the case analysis of an attempt.
struct Branch {
  Sequent sequent;
  Terms guards;
  /// The hypotheses that the scheme gives this case.
  std::vector<Substitution> planned;
  /// How many speculative splits lie above it.
  int speculations = 0;
  /// Instances of lemmas that no trigger would find.
  Trail supplied;

  /// The instances that it has used. The first `simplification` also serve its children.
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
  /// The length of the library's history when it was last worked on, if it has been.
  std::optional<std::size_t> seen;
  /// Whether its split is final: it comes from the scheme, or from a forced move.
  bool forced = false;
  /// The form of its stuck goal that lemma sources were last asked about.
  Term reported;
};

class Attempt {
 public:
  enum class Status : std::uint8_t { Proved, Stuck, Paused, Failed };

  struct Limits {
    /// Speculative splits on one path, and subjects that are tried for each.
    int speculations;
    std::size_t alternatives;
    /// For one query of usual size, in the solver's units.
    unsigned budget;
    /// Whether lemmas are also matched in part, above the speculative splits.
    bool partialMatches = false;
  };

  /// `normal` is the normal form of `goal`. An empty scheme gives a proof by cases alone.
  Attempt(Session& session, Term goal, Term normal, const Scheme& scheme, Limits limits);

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
  Limits limits_;
  std::shared_ptr<Branch> root_;
  std::vector<std::shared_ptr<Branch>> stuck_;
  std::optional<Theorem> theorem_;
  int fuel_ = 0;
  int subgoalsLeft_ = 0;
};

/// Takes a finished case analysis through the kernel. Nothing if the kernel does not accept it.
std::optional<Theorem> certify(const Branch& root, const Induction& induction, Session& session);

}  // namespace cinch
