// What a store does to a function that goes along an array: nothing outside the range that it
// reads, and to a sum or a count, the difference that this one element makes. And which elements a
// term that turns one array into another leaves as they were.
#pragma once

#include "prover/search/lemma_source.h"

namespace cinch {

class Frames : public LemmaSource {
 public:
  explicit Frames(Session& session) : session_(session) {}

  double delay() const override { return 0; }
  Proposals propose(const StuckGoal& goal, Term root) override;

 private:
  Terms lawsOf(const Recursion& recursion, std::size_t position, const Symbol* store);

  Terms keptBy(Term pattern);

  Session& session_;
  TermMap<Terms> kept_;
  /// By the function, and the position of the array.
  std::map<std::pair<std::uint32_t, std::size_t>, Terms> laws_;
};

}  // namespace cinch
