// Decides whether a witness really is a counterexample. The verdict `refuted` relies on this file.
#pragma once

#include <map>

#include "prover/goal/goal.h"
#include "prover/refute/witness.h"
#include "prover/search/proof_search.h"

namespace cinch {

/// The model of a witness makes each declared function a definition. A quantified assumption is
/// known to hold there once it is proved from those definitions, with no assumption at all.
class Confirmation {
 public:
  Confirmation(Knowledge& knowledge, const Goal& goal);
  Confirmation(const Confirmation&) = delete;
  Confirmation& operator=(const Confirmation&) = delete;
  ~Confirmation();

  /// Whether the goal evaluates to false, whatever the assumptions say.
  bool falsifies(const Witness& witness);
  /// By evaluation and sampling alone: whether the witness is worth confirming.
  bool plausible(const Witness& witness);
  /// The goal evaluates to false, and every assumption is known to hold. Each proof gets `steps`.
  bool confirm(const Witness& witness, std::int64_t steps);

  /// After `plausible` or `confirm`: evaluates at that witness.
  Replay& replay() { return replay_; }

 private:
  struct Model;

  Model* modelOf(const Witness& witness);
  bool proves(Model* model, Term formula, std::int64_t steps);

  Knowledge& knowledge_;
  const Goal& goal_;
  Replay replay_;
  /// The functions that the assumptions and the quantifiers of the goal depend on.
  Symbols functions_;
  std::map<Terms, std::unique_ptr<Model>> models_;
};

}  // namespace cinch
