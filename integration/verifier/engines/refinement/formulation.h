// One encoding of a slice as Horn clauses, and the search for a model of them. All open places go
// to the solver together, for they share their invariants.
#pragma once

#include "integration/verifier/engines/refinement/solving.h"
#include "integration/verifier/engines/tests/witnesses.h"

namespace cinch::verifier::symbolic {

class Formulation {
 public:
  using Proved = std::function<void(const Place*, const Finding& proof)>;

  /// It builds nothing yet. `proved` is told of each place that its clauses rule out.
  Formulation(Witnesses& witnesses, const char* method, Approach approach, Proved proved);

  /// Returns whether it has clauses. The time counts for `places`.
  bool build(const PlaceList& places);
  /// Those of `places` that it may yet prove.
  PlaceList undecided(PlaceList places) const;
  void prove(const PlaceList& places, double steps);
  /// Whether the clauses are seen to rule out all of `places`, which may be limits.
  bool rulesOut(const PlaceList& places, const Budget& budget) const;
  bool isCoarse() const { return encoding_->isCoarse(); }

  /// Those of the program's limits that its clauses take to be kept.
  PlaceList presumed;

 private:
  void proveGroup(PlaceList places, double steps);
  /// Returns false if the budget ran out on them.
  bool proveTogether(PlaceList places, double steps);
  Search solveFor(const PlaceList& places, const Budget& budget) const;
  const Place* culpritIn(const Result& result) const;
  void tryInputsOf(const Result& result);

  Witnesses& witnesses_;
  Ledger& ledger_;
  const char* method_;
  Approach approach_;
  Proved proved_;
  std::optional<Vocabulary> vocabulary_;
  std::unique_ptr<Encoding> encoding_;
  std::optional<Cones> cones_;
  bool useless_ = false;
  /// The places that it has proved, at which its clauses derive false, or for which the solver has
  /// nothing left to try.
  Places done_;
};

}  // namespace cinch::verifier::symbolic
