// Puts the clauses to Z3, with formulas in the place of their predicates. Recursive functions are
// rewritten and unfolded a few times, and are opaque beyond that, so a check can fail where
// induction would succeed. Nothing here is trusted.
#pragma once

#include "prover/invariants/grounding.h"
#include "prover/invariants/system.h"
#include "prover/session/session.h"

namespace cinch {

/// Some formulas of some predicates, each by its position.
using Grounds = std::map<std::size_t, Terms>;

class Checks {
 public:
  /// The first two must outlive it.
  Checks(Session& session, const HornSystem& system, Grounding grounding = {})
      : session_(session), system_(system), grounding_(std::move(grounding)) {}

  /// Looks for values at which the body of `clause` holds under `invariants`, and `claim` does not.
  /// `claim` and `observed` are over the parameters of the head.
  Answer breach(const HornClause& clause, const Invariants& invariants, Term claim,
                const Terms& observed = {});
  /// Whether Z3 shows that there is no such breach.
  bool keeps(const HornClause& clause, const Invariants& invariants, Term claim) {
    return breach(clause, invariants, claim).status == Satisfiability::Unsatisfiable;
  }
  /// The part of `invariants` from which `claim` follows, if it does.
  std::optional<Grounds> grounds(const HornClause& clause, const Invariants& invariants,
                                 Term claim);
  /// `formulas` without those that follow from `premises` and the others. The last go first.
  Terms withoutImplied(Terms formulas, const Terms& premises);

  /// `term`, which is over the parameters, at the arguments of `call` and in normal form.
  Term at(Term call, Term term);
  /// The constraints in normal form.
  Terms constraintsOf(const HornClause& clause);
  /// What the library's lemmas say of the calls in `terms`.
  Terms lemmasAbout(const Terms& terms);

 private:
  Term normal(Term term);
  Terms unfoldingsIn(const Terms& facts, const Terms& query);
  Terms lawsOfProductsFor(Terms formulas);
  Term claimAt(Term head, Term claim);
  /// The last of the `facts` is the one that matters most. If `exact`, quantifiers get more
  /// instances, and a product that is in the way is not left opaque.
  Answer ask(Terms facts, const Terms& optional, const Terms& observed, bool exact);

  Session& session_;
  const HornSystem& system_;
  Grounding grounding_;
  TermMap<TermMap<Term>> instances_;
  TermMap<Term> normal_;
  std::map<Terms, Terms> lemmas_;
};

}  // namespace cinch
