// The whole search for invariants that rule out the queries of a system: fixpoints in ever richer
// vocabularies, which take turns with Spacer. The first fixpoint is handed to all that come later.
#pragma once

#include "prover/invariants/abstraction.h"
#include "prover/invariants/cell_sampler.h"
#include "prover/invariants/fixpoint.h"
#include "prover/session/allowance.h"

namespace cinch {

class InvariantSearch {
 public:
  /// The first three must outlive it. `runs` gives the samples. Facts about cells are sought only
  /// if `grounding` unfolds.
  InvariantSearch(Session& session, const HornSystem& system, Runs& runs,
                  const Grounding& grounding = {});

  /// Goes on until the session has spent `until` steps. Z3 has checked what it returns.
  std::optional<Invariants> run(std::int64_t until);
  bool exhausted() const;
  /// Whether the first fixpoint is reached.
  bool hasClimbed() const { return level_ > 0; }
  /// The first query that the strongest invariants so far do not rule out, or null.
  const HornClause* openQuery() const { return open_; }

 private:
  std::optional<Invariants> climb(std::int64_t until);
  std::optional<Invariants> askSpacer();
  bool isSpacerDone() const;

  Session& session_;
  const HornSystem& system_;
  Runs& runs_;
  Checks checks_;
  Allowance climbing_;
  std::vector<Richness> levels_;
  std::size_t level_ = 0;
  std::optional<CellSampler> sampler_;
  std::optional<Fixpoint> fixpoint_;
  Invariants basic_;
  /// One abstraction without invariants and one with `basic_`. Spacer gets them in turn.
  std::vector<NumericAbstraction> abstractions_;
  std::size_t spacerTries_ = 0;
  std::int64_t savedForSpacer_ = 0;
  unsigned spacerBudget_ = Effort::kUsual / 2;
  const HornClause* open_ = nullptr;
};

}  // namespace cinch
