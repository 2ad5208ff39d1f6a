// Picks, from many hints, a few that prove a member and one another. It is Houdini run backwards:
// all hints are taken for true, and only those that a proof has used are then asked to hold. One
// that does not is dropped, and the proofs that used it are made again.
#pragma once

#include <list>

#include "integration/hosts/dafny/model/solver.h"
#include "integration/hosts/dafny/search/hint.h"

namespace cinch::dafny {

/// A claim that could not be shown.
struct Stuck {
  /// With what the hints in sight say.
  Exprs facts;
  Expr goal;
  /// The sites on its way at which a step would help it, in order.
  std::vector<Fact> sites;
  /// What the guesses about cells would say at the last site. It may be easier to show.
  Exprs hopes;
};

class Selection {
 public:
  struct Helpers {
    /// Adds steps that might get a claim through, and says whether it did. It may be empty.
    std::function<bool(const Stuck&)> repair;
    /// Whether a lemma may be called. It proves the lemma if need be.
    std::function<bool(const Callable&)> admits;
  };

  Selection(const Conditions& conditions, Model& model);

  /// Returns whether it is new.
  bool add(const Hint& hint);
  /// Gives dropped hints and open obligations another try. Returns whether all are met.
  bool solve(const Helpers& helpers);
  /// Tries for `measure` to fall at each turn. If it does, it stays an obligation.
  bool terminates(const LoopConditions& loop, const Exprs& measure, const Helpers& helpers);
  /// Drops the hints and the guards that nothing needs.
  void prune();
  /// Also keeps each hint up to `tier` that holds, since Dafny may need more than the model.
  void widen(int tier, const Helpers& helpers);
  /// Leaves things as they are, after the time has run out.
  void settle();
  /// Dafny has not accepted it.
  void forbid(const Hint& hint);

  std::vector<Hint> chosen() const;
  /// The first that is not met, or null.
  const Obligation* open() const;

 private:
  struct Entry;
  using Entries = std::vector<Entry*>;

  struct Duty {
    const Facts* facts;
    Expr goal;
    /// Null for an obligation of the member.
    Entry* owner = nullptr;
    const Obligation* obligation = nullptr;
    /// A site of which only the hints that stand before the owner count.
    const Site* within = nullptr;
    std::optional<Entries> support;
    bool failed = false;
  };

  struct Entry : Hint {
    std::tuple<bool, Hint::Kind, std::size_t, std::size_t> rank;
    std::list<Duty> duties;
    std::map<const Replacement*, Expr> facts;
    bool dropped = false;
    bool forbidden = false;
    bool needed = false;
    bool wanted = false;
  };

  void addDuties(Entry& entry);
  std::vector<std::pair<Entry*, Expr>> inSightOf(const Duty& duty,
                                                 const std::function<bool(const Entry&)>& chosen);
  bool prove(Duty& duty, int topTier);
  Stuck stuckAt(const Duty& duty);
  void work(Duty& duty, const Helpers& helpers);
  void run(const Helpers& helpers);
  Duty* nextDuty();
  std::vector<Duty*> activeDuties();
  void drop(Entry& entry);
  void pruneGuards(Entry& entry);

  const Conditions& conditions_;
  Model& model_;
  std::list<Duty> obligations_;
  std::deque<Entry> entries_;
  std::map<const Site*, Entries> bySite_;
  std::map<const Site*, std::vector<Facts>> factsAt_;
};

}  // namespace cinch::dafny
