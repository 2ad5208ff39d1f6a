// The assumptions of a problem, on their way into the library. Some amount to definitions, which
// are recovered from them. The others lie dormant until a goal is about their functions, and then
// wait for those to be admitted.
#pragma once

#include "prover/termination/recovery.h"
#include "prover/termination/status.h"

namespace cinch {

class Assumptions {
 public:
  Assumptions(Session& session, const Terms& formulas);

  /// Adds a theorem, which lies dormant like an assumption.
  void add(const Theorem& theorem) { dormant_.push_back(theorem); }
  /// `functions`, those in the assumptions about them, and all that these call. It wakes those
  /// assumptions.
  Symbols relevantTo(const Symbols& functions);
  /// Moves each woken assumption to the library once all its functions are admitted, since only
  /// then can it be oriented.
  void addReady(const SymbolMap<TerminationStatus>& statuses);

  /// The calls that the assumptions bound from below, which can measure a declared sort.
  const Terms& measures() const { return measures_; }
  /// The assumptions from which the definition of `function` was recovered.
  const Trail& sourcesOf(const Symbol* function) const { return recovered_.at(function); }

 private:
  /// Returns the clauses that went into a definition.
  TermSet recover(const std::vector<Theorem>& clauses);
  void noteConstrained(const std::vector<Theorem>& clauses, const TermSet& defining);

  Session& session_;
  Terms measures_;
  /// Clauses that are not in the library yet: no goal has needed them, or they wait for admission.
  std::vector<Theorem> dormant_, waiting_;
  SymbolMap<Trail> recovered_;
};

}  // namespace cinch
