// Contracts and invariants that nobody wrote. Of many guesses, it keeps the largest set that is
// true by induction on the execution (Flanagan and Leino's Houdini). What it finds goes into the
// procedures, where every later proof meets it.
#pragma once

#include "integration/bosque/checking/guesses.h"

namespace cinch::bosque {

class Inference {
 public:
  Inference(Encoding& encoding, const CallSites& sites);

  /// Learns about `procedure`, about the calls that lead to it, and about those that it makes.
  void learnAbout(const Procedure& procedure, const Budget& budget);

 private:
  /// Something that each of `facts` must live up to.
  struct Duty {
    Exprs* facts;
    /// Sets the query up, and returns the facts as they have to hold there.
    std::function<Exprs(Query&)> prepare;
  };

  void learnEntries(const Procedure& procedure, const Budget& budget);
  void addDuties(const Fold& fold, std::vector<Duty>& duties);
  Chain contextOf(Site site) const;
  /// Returns whether it had the time to be thorough.
  bool weed(const std::vector<Duty>& duties, const Budget& budget);
  bool weed(const Duty& duty, const Budget& budget);

  Encoding& encoding_;
  const CallSites& sites_;
  Guesses guesses_;
  std::map<const Procedure*, Procedure*> writable_;
  std::multimap<const Procedure*, const Fold*> folds_;
  /// Components, by their numbers.
  std::set<std::size_t> entriesLearnt_;
  std::set<std::size_t> returnsLearnt_;
};

}  // namespace cinch::bosque
