// Proves each clause of an interpretation, by Z3 alone or by induction, and from those the model.
#pragma once

#include "prover/horn/clauses.h"
#include "prover/horn/model.h"
#include "prover/horn/reduction.h"
#include "prover/invariants/grounding.h"

namespace cinch {

class ModelProof {
 public:
  /// The first two must outlive it. If `grounding` unfolds, instances are tried before induction.
  ModelProof(Modelling& modelling, const Clauses& clauses, Interpretation interpretation,
             Grounding grounding);

  /// Goes on for about `steps` steps. It can succeed only once for one `Modelling`.
  std::optional<HornModel> run(std::int64_t steps);
  bool failed() const { return failed_; }
  /// The first assertion that is not proved, and the search that is stuck on it, if any.
  Term openAssertion() const;
  std::optional<StuckGoal> stuckGoal() const;

 private:
  struct Obligation {
    const ClauseSource* source;
    const HornClause* part;
    Term formula;
    /// For the variables of the formula that the part does not have.
    Substitution fields;
    std::optional<Theorem> theorem;
    std::unique_ptr<ProofSearch> search;
  };

  void advance(Obligation& obligation, std::int64_t steps);
  std::optional<HornModel> finish();
  std::optional<Theorem> proveSource(const ClauseSource& source,
                                     const SymbolMap<Theorem>& equations,
                                     const TermMap<Term>& flags);

  Modelling& modelling_;
  const Clauses& clauses_;
  Interpretation interpretation_;
  Grounding grounding_;
  std::vector<Obligation> obligations_;
  bool failed_ = false;
};

}  // namespace cinch
