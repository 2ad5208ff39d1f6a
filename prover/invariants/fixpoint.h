// The least inductive invariants in one vocabulary, from below (Reps, Sagiv and Yorsh). It starts
// from the envelopes of the samples. Where a clause does not keep them, Z3 gives a state that its
// head would reach, and that joins the samples. With atoms alone this is Houdini, and so it is
// for the facts about cells.
#pragma once

#include "prover/invariants/cell_facts.h"
#include "prover/invariants/checks.h"
#include "prover/invariants/envelope.h"
#include "prover/invariants/runs.h"

namespace cinch {

/// For each predicate, the envelope of the facts that `runs` has derived.
std::vector<Envelope> envelopesOf(const HornSystem& system, const Richness& richness, Runs& runs);

class Fixpoint {
 public:
  /// The `assumed` formulas are used at each call, and are not checked.
  Fixpoint(Session& session, const HornSystem& system, Checks& checks,
           std::vector<Envelope> envelopes, Invariants assumed,
           std::vector<std::vector<CellFacts>> cells = {});

  /// Goes on until the session has spent `until` steps. Returns whether it has come to an end.
  bool run(std::int64_t until);
  /// At the end, each clause but the queries keeps these. The assumed ones come first.
  const Invariants& invariants() const { return invariants_; }

 private:
  void await(std::size_t number);
  void checkNext();
  bool keepsEnvelope(const HornClause& clause, std::size_t predicate);
  bool keepsCells(const HornClause& clause, std::size_t predicate, CellFacts& facts);
  void dropUnproved(const HornClause& clause, std::size_t predicate);
  bool refresh(std::size_t predicate);

  Session& session_;
  const HornSystem& system_;
  Checks& checks_;
  std::vector<Envelope> envelopes_;
  /// For each predicate, the facts of each family.
  std::vector<std::vector<CellFacts>> cells_;
  Invariants assumed_;
  /// What the envelopes say beyond that.
  Invariants enveloped_;
  Invariants invariants_;
  /// For each predicate, what failed a check though no state could be found to show why.
  std::vector<TermSet> banned_;
  std::vector<Mentions> mentions_;
  /// For each predicate, the position of its group. A group settles before those that call it.
  std::vector<std::size_t> ranks_;
  /// Clauses, by the rank of their heads and then as they came.
  std::multimap<std::size_t, std::size_t> unchecked_;
  /// For each clause, whether it is among those.
  std::vector<bool> waiting_;
  /// A clause is checked in parts, which take turns: each family of its head, and the envelope.
  struct Turns {
    std::size_t next = 0;
    /// How many in a row have passed.
    std::size_t passed = 0;
  };
  std::vector<Turns> turns_;
};

/// The part of inductive `invariants` that the queries need, and that is inductive by itself.
/// Nothing if Z3 does not see that there is one.
std::optional<Invariants> neededPartOf(const Invariants& invariants, const HornSystem& system,
                                       Checks& checks);

/// Sufficient `invariants` without each formula that they can do without. The longest go first.
Invariants withoutSpareFormulas(Invariants invariants, const HornSystem& system, Checks& checks);

}  // namespace cinch
