// The interface that each source of lemmas fills. A source only proposes: the agenda tests and
// proves what it says.
#pragma once

#include <functional>

#include "prover/search/attempt/stuck_goal.h"
#include "prover/termination/techniques.h"

namespace cinch {

struct Proposal;
using Proposals = std::vector<Proposal>;

struct Proposal {
  /// Null if `later` is set.
  Term formula;
  /// How much less promising it is than the best that a source could offer. One unit is about what
  /// one more level of lemmas costs. Never negative.
  double cost = 0;
  /// If set, this instance of the formula implies the stuck goal.
  std::optional<Substitution> closes;
  /// Work that is put off until its turn comes, and then gives more proposals.
  std::function<Proposals()> later;
  /// Set if the instance in `closes` has premises that are still to be shown.
  bool conditional = false;
  /// If set, a call in the formula whose recursion is the one to follow first.
  Term inductOn;
  /// Taken off the cost of the formula, and never negative. It refunds a wait that the source has
  /// already had, or the charge for a size that is not speculative.
  double discount = 0;

  double netCost() const { return cost - discount; }
};

/// Proposes lemmas that might move a stuck goal. `root` is the goal of the whole search.
using Proposer = std::function<Proposals(const StuckGoal& goal, Term root)>;

struct LemmaSource {
  /// For the journal.
  const char* name;
  /// How long it waits after a goal gets stuck, in the units of `Proposal::cost`.
  double delay;
  Proposer propose;
};
using LemmaSources = std::vector<LemmaSource>;

/// All the techniques that guess lemmas and definitions. The search knows none of them by name.
struct Repertoire : AdmissionTechniques {
  LemmaSources (*makeSources)(Session& session);
};

/// The first few `candidates` that pass thorough tests and that rewriting does not already prove.
Terms passing(Session& session, const Terms& candidates, std::size_t limit);

}  // namespace cinch
