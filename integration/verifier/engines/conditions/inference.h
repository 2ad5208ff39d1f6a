// Contracts and invariants that nobody wrote. Of many guesses, it keeps the largest set that is
// true by induction on the execution (Flanagan and Leino's Houdini). What it finds goes into the
// procedures, where every later proof meets it.
#pragma once

#include <list>

#include "integration/verifier/engines/conditions/guesses.h"
#include "integration/verifier/engines/conditions/induction.h"

namespace cinch::verifier::conditions {

class Inference {
 public:
  Inference(Encoding& encoding, const CallSites& sites, Induction& induction);

  /// Learns about `procedure`, about the calls that lead to it, and about those that it makes. What
  /// the budget cuts short is taken up again at the next call.
  void learnAbout(const Procedure& procedure, const Budget& budget);
  /// It grows whenever facts have gone into the procedures.
  int progress() const { return progress_; }

 private:
  /// The guesses for one list of facts in a procedure.
  struct Slot {
    Exprs* facts;
    std::vector<Guess> guesses;
    const Fold* fold = nullptr;

    /// For each guess, whether it follows from others that are not `dropped`.
    std::vector<bool> subsumed(const std::vector<bool>& dropped) const;
    /// Makes facts of those that do not.
    void publish() const;
  };

  /// Something that each guess of a slot must live up to.
  struct Duty {
    Slot* slot;
    /// Sets the query up, and returns the facts as they have to hold there.
    std::function<Exprs(Query&, const Exprs& facts)> prepare;
    /// Whether the facts speak of a call that the query has unfolded.
    bool ofResult = false;
  };

  /// Guesses that stand or fall together.
  struct Group {
    std::list<Slot> slots;
    std::vector<Duty> duties;
    /// The round in which it was settled.
    std::optional<int> settled;
    bool active = false;
  };

  void learnEntries(const Procedure& procedure, const Budget& budget);
  void addEntry(Procedure& procedure, Group& group);
  void addReturn(Procedure& procedure, Group& group);
  void addFold(const Fold& fold, Group& group, const Budget& budget);
  Chain contextOf(Site site) const;
  static bool needsWork(Group& group, const Budget& budget);
  void houdini(Group& group, const Budget& budget);
  static std::vector<bool> failing(const Slot& slot, const Exprs& claims, Query& query,
                                   const Budget& budget);
  bool houdini(const Duty& duty, const Budget& budget);

  Encoding& encoding_;
  const CallSites& sites_;
  Induction& induction_;
  Guesses guesses_;
  std::map<const Procedure*, Procedure*> writable_;
  std::map<const Procedure*, std::vector<const Fold*>> folds_;
  /// For each component, by its number.
  std::map<std::size_t, Group> entries_;
  std::map<std::size_t, Group> returns_;
  int progress_ = 0;
};

}  // namespace cinch::verifier::conditions
