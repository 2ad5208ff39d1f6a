// Samples for facts about cells. They come from short runs of their own, since a fact about a range
// is best tested on small arrays. For the same reason a loop to 100,000 is run to about ten.
//
// Random arrays may seldom meet a premise or pass a test, and then two ranges look alike that are
// not. So ranges are also compared in runs that ignore the contents.
#pragma once

#include "prover/invariants/cell_facts.h"
#include "prover/invariants/runs.h"

namespace cinch {

class CellSampler {
 public:
  /// The first two must outlive it. The `known` invariants relate the counters.
  CellSampler(Session& session, const HornSystem& system, const Invariants& known);

  /// For each predicate, the facts of each family that hold in the samples.
  std::vector<std::vector<CellFacts>> factsOf(CellRichness richness);

 private:
  void walk(Runs& runs);
  NarrowRanges narrowRangesOf(std::size_t predicate);
  CellSamples samplesFor(std::size_t predicate, const CellFamily& family);

  Session& session_;
  const HornSystem& system_;
  CellNames names_;
  std::vector<Shapes> shapes_;
  /// Takes each large numeral at which a range ends to a small one.
  TermMap<Term> smaller_;
  /// The rules, with those numerals.
  HornSystem rules_;
  Runs runs_;
  /// The same with a free choice for each test of contents, and their runs if that is a change.
  HornSystem outlines_;
  std::optional<Runs> outlineRuns_;
  std::vector<NarrowRanges> narrow_;
};

}  // namespace cinch
