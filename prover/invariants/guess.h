// Invariants for an asker that goes on to prove them by induction, with lemmas of its own. What
// calls a recursive function is then taken on the word of the samples, and Z3 checks the rest.
#pragma once

#include "prover/invariants/grounding.h"
#include "prover/invariants/runs.h"
#include "prover/invariants/vocabulary.h"

namespace cinch {

/// Makes short runs. Returns whether they give enough facts of the first predicate to guess from.
bool sampleStates(Runs& runs, const Session& session);

struct Guess {
  Invariants all;
  /// `all`, with only those unchecked formulas that the queries need.
  Invariants lean;
  /// Whether Z3 saw that they are inductive and rule out the queries. They are then cut down to
  /// what that needs.
  bool sufficient = false;
};

/// `runs` is of a system with the same predicates. `trusted` picks among the formulas that hold
/// in its samples and that calls keep Z3 from checking; it is also given the others.
Guess guessInvariants(Session& session, const HornSystem& system, Runs& runs, Richness richness,
                      const std::function<bool(Term formula, const Terms& plain)>& trusted,
                      const Grounding& grounding = {});

/// Only a sufficient guess, with nothing taken on trust.
std::optional<Invariants> sufficientInvariants(Session& session, const HornSystem& system,
                                               Runs& runs, const Richness& richness);

/// The same, with facts about the cells of arrays.
std::optional<Invariants> sufficientCellInvariants(Session& session, const HornSystem& system,
                                                   Runs& runs);

}  // namespace cinch
