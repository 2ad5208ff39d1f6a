// Decides Horn clauses. Its methods take turns, and the turns grow:
//
// - With predicates read as functions, each query is a conjecture, for induction to prove or for
//   the refuter to break.
// - The invariant engine looks for a model of the predicates that are left, or of all.
// - Runs of the clauses, and their unfolding with jumps, look for a derivation of `false`.
//
// Each works on a reduction of the system. What it finds is carried back, and goes to the kernel.
#pragma once

#include "prover/horn/model_proof.h"
#include "prover/horn/refutation.h"

namespace cinch {

/// Takes steps towards values at which one formula is false.
using Falsification = std::function<std::optional<Substitution>(std::int64_t steps)>;

struct HornResult {
  std::optional<HornModel> model;
  std::optional<Refutation> refutation;
  // If there is neither: the assertion at which the best candidate fails, and where its proof
  // stops.
  Term open;
  std::optional<StuckGoal> stuck;
};

class HornSolver {
 public:
  struct Setup {
    bool seeksModels;
    bool seeksDerivations;
    std::int64_t steps;
    std::function<Falsification(Knowledge& knowledge, Term formula)> falsify;
  };

  /// `knowledge` has the assumptions of the goal. Both must outlive it.
  HornSolver(Knowledge& knowledge, const Goal& goal, Clauses clauses, Setup setup);
  HornSolver(const HornSolver&) = delete;
  HornSolver& operator=(const HornSolver&) = delete;
  ~HornSolver();

  /// Until there is an answer, nothing is left to try, or the deadline interrupts it.
  void run();
  HornResult result() const;
  /// In steps.
  std::int64_t spent() const { return modelling_->session().spent() - start_; }

 private:
  struct View;

  bool decided() const { return result_.model || result_.refutation; }
  Session& session() { return modelling_->session(); }
  void prepareInstances(View& view);
  bool takeTurn(View& view, std::int64_t steps);
  bool seekDerivation(View& view, std::int64_t steps);
  bool seekModel(View& view, std::int64_t steps);
  void propose(View& view, const Invariants& invariants);
  void refute(const View& view, const std::optional<Derivation>& derivation);
  bool areFunctionsDue(int round) const;
  void readFunctions();
  bool addView(const Interpretation& known);

  Knowledge& knowledge_;
  const Goal& goal_;
  Clauses clauses_;
  Setup setup_;
  std::shared_ptr<Modelling> modelling_;
  std::int64_t start_;
  std::vector<Jump> jumps_;
  Interpretation functions_;
  /// The most promising first.
  std::vector<std::unique_ptr<View>> views_;
  HornResult result_;
};

}  // namespace cinch
