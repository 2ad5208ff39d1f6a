// The interface that each source of lemmas fills. A source only proposes: the agenda tests and
// proves what it says.
#pragma once

#include <functional>
#include <memory>

#include "prover/search/session.h"
#include "prover/search/stuck_goal.h"

namespace cinch {

struct Proposal;
using Proposals = std::vector<Proposal>;

struct Proposal {
  /// Null if `later` is set.
  Term formula;
  /// How much less promising it is than the best that a source could offer. One unit is about
  /// what one more level of lemmas costs.
  double cost = 0;
  /// If set, this instance of the formula implies the stuck goal.
  std::optional<Substitution> closes;
  /// Work that is put off until its turn comes, and then gives more proposals.
  std::function<Proposals()> later;
  /// Set if the instance in `closes` has premises that are still to be shown.
  bool conditional = false;
  /// If set, a call in the formula whose recursion is the one to follow first.
  Term along;
};

/// Proposes lemmas that might move a stuck goal. A proposal is tested, then proved.
class LemmaSource {
 public:
  virtual ~LemmaSource() = default;
  /// How long it waits after a goal gets stuck, in the units of `Proposal::cost`.
  virtual double delay() const = 0;
  /// `root` is the formula that the whole search is for.
  virtual Proposals propose(const StuckGoal& goal, Term root) = 0;
};

struct NamedSource {
  /// For the journal.
  const char* name;
  std::unique_ptr<LemmaSource> source;
};

using LemmaSources = std::vector<NamedSource>;

/// The ways in which a search comes by conjectures. It knows none of them by name.
struct Repertoire {
  LemmaSources (*makeSources)(Session& session);
  /// Formulas that passed testing and state the value of `call` with no recursion.
  Terms (*closedFormsOf)(Term call, Session& session);
  /// Defines functions that lemmas for `goal` might need, and returns those that are new.
  Symbols (*inventFunctions)(Term goal, Session& session);
  /// Numbers that might fall in a recursion, by the `known` functions or by ones that it defines.
  Terms (*measuresFor)(const Definition& definition, const Symbols& known, Session& session);
};

/// The first few `candidates` that pass thorough tests and that rewriting does not already prove.
Terms passing(Session& session, const Terms& candidates, std::size_t limit);

}  // namespace cinch
