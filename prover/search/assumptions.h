// The assumptions of a problem, on their way into the library. Some amount to definitions, which
// are recovered from them. The others lie dormant until a goal is about their functions, and then
// wait for those to be admitted.
#pragma once

#include "prover/search/recovery.h"
#include "prover/search/standing.h"

namespace cinch {

class Assumptions {
 public:
  Assumptions(Session& session, const Terms& formulas);

  /// One more, which is dormant at first.
  void add(const Theorem& theorem) { dormant_.push_back(theorem); }
  /// `functions`, those in the assumptions about them, and all that these call. It wakes those
  /// assumptions.
  Symbols relevantTo(const Symbols& functions);
  /// Gives the library each that is awake, once its functions have their standings, and so their
  /// places in the path ordering.
  void addReady(const SymbolMap<Standing>& standings);

  /// What they give as measures of declared sorts.
  const Terms& measures() const { return measures_; }
  /// Those from which the definition of `function` was recovered.
  const Trail& sourcesOf(const Symbol* function) const { return recovered_.at(function); }

 private:
  /// Returns the clauses that went into a definition.
  TermSet recover(const std::vector<Theorem>& clauses);
  void noteConstrained(const std::vector<Theorem>& clauses, const TermSet& defining);

  Session& session_;
  Terms measures_;
  /// The clauses that are not in the library yet, by whether some goal has needed them.
  std::vector<Theorem> dormant_, waiting_;
  SymbolMap<Trail> recovered_;
};

}  // namespace cinch
