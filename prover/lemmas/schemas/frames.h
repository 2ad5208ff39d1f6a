// What a store does to a function that goes along an array: nothing outside the range that it
// reads, and to a sum or a count, the difference that this one element makes. And which elements a
// term that turns one array into another leaves as they were, or which one it changes in a set.
#pragma once

#include "prover/search/agenda/lemma_source.h"

namespace cinch {

class Frames {
 public:
  explicit Frames(Session& session) : session_(session) {}

  Proposals propose(const StuckGoal& goal, Term root);

 private:
  /// A call before and after one element of an argument is changed.
  struct Update {
    Term before;
    Term after;
    Term index;
    /// Of a map that only axioms describe: what is known of the types of the variables.
    std::optional<Terms> guards;
  };

  static Update updateOfArray(const Definition& definition, std::size_t position,
                              const Symbol* store);
  std::optional<Update> updateOfMap(Term call, std::size_t position, const Terms& facts) const;
  Terms firstThatHolds(const Terms& laws, const Update& update);
  Terms lawsOf(const Recursion& recursion, const Update& update);

  Terms keptBy(Term pattern);
  Terms changedBy(Term pattern);

  Session& session_;
  TermMap<Terms> kept_;
  /// The laws found so far, by the call after the update.
  TermMap<Terms> laws_;
};

}  // namespace cinch
