// Symbolic unrolling, as in Leon (Suter, Köksal and Kuncak). Z3 is asked for a model that makes
// none of the calls that are still folded matter. If there is none, its unsat core says which
// calls to unfold next.
#pragma once

#include "prover/refute/finder.h"

namespace cinch {

/// Unfoldings for all that `formulas` call. They need no termination proof, for what the
/// unroller finds is replayed.
RuleSet unfoldingsFor(const Terms& formulas, const Definitions& definitions);

class Unroller {
 public:
  enum class Status : std::uint8_t { Found, Unfolded, OutOfBudget, Impossible };
  static constexpr std::int64_t kAnyNumber = std::numeric_limits<std::int64_t>::max();

  /// Looks for a model of `constraint`, and reports `values` in it as the target's variables.
  /// `summands` limits the rewriter's work on long sums: see `Rewriter::summands`.
  Unroller(Session& session, const RuleSet& rules, const Terms& assumptions, Term constraint,
           Terms variables, const Terms& values, std::int64_t summands = kAnyNumber);

  /// Whether that limit was hit. The unroller is then of no use.
  bool ranOutOfSummands() const { return outOfSummands_; }

  /// One query. After `Found`, the next step looks for another model.
  Status step(unsigned budget);
  const std::optional<Witness>& witness() const { return witness_; }

 private:
  void add(Term formula, Term relevance);
  void unfold(Term call);
  void instantiateAssumptions();
  Terms openCalls() const;
  void read(const Terms& observed, const Terms& results, const Terms& open);

  Session& session_;
  const Terms& assumptions_;
  Trail trail_;
  Rewriter rewriter_;
  Terms variables_;
  Terms values_;
  Terms formulas_;
  TermSet instances_;
  /// The calls that are still folded, and for each call when its value matters.
  Terms folded_;
  TermMap<Term> relevance_;
  TermSet unfolded_;
  std::optional<Witness> witness_;
  std::int64_t summandsCharged_ = 0;
  bool outOfSummands_ = false;
};

}  // namespace cinch
