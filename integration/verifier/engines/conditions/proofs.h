// The ways to a result of 1a, cheapest first. A failed proof may leave a model, which is run.
#pragma once

#include "integration/verifier/driver/finding.h"
#include "integration/verifier/engines/conditions/inference.h"
#include "integration/verifier/engines/conditions/obligation.h"
#include "integration/verifier/engines/procedures/decoder.h"
#include "integration/verifier/engines/tests/witnesses.h"

namespace cinch::verifier::conditions {

/// Runs the input that a model gives `entry`. It is only a guess until then.
Execution runModel(Decoder& decoder, const Procedure& entry, const std::string& method,
                   Witnesses& witnesses, const Budget& budget);

/// Each member that takes a finding says whether its place is now proved, and notes there how.
class Proofs {
 public:
  Proofs(Encoding& encoding, const CallSites& sites, Witnesses& witnesses, Settings settings);

  /// One pass along each procedure that checks the place, for all of its checks.
  bool sweep(Finding& finding, const Budget& budget);
  /// With Z3 alone: the function by itself, and then with its callers.
  bool deduce(Finding& finding, const Budget& budget);
  /// The same, with inferred contracts and invariants.
  bool infer(Finding& finding, const Budget& budget);
  /// Only if the other places have brought in more facts since.
  bool inferAgain(Finding& finding, const Budget& budget);
  /// With the tactic: the function by itself; or that, its callers, and whole calls.
  bool inductLocally(Finding& finding, const Budget& budget);
  bool induct(Finding& finding, const Budget& budget);
  /// Looks for a model in which the lists of the input are a few long runs.
  void seekLongLists(const Place* place, const Budget& budget);
  /// Whether `induct` could use more time.
  bool isInducting(const Place* place) const { return inducting_.contains(place); }

 private:
  /// Whether it has no witness yet. A limit never gets one.
  bool isUnrefuted(const Place* place) const;
  std::list<Obligation>& obligationsOf(const Place* place);
  bool discharge(const Place* place, const Obligation::Method& method, bool wholeCalls,
                 int allowance);
  void sweep(const Procedure& procedure, const Budget& budget);
  bool deduce(Obligation& obligation, const Place* place, const Budget& budget);
  bool deduce(const Obligation& obligation, const Place* place, Query& query, const Budget& budget);
  void tryModel(const Procedure& root, const z3::model& model, IndexView* view,
                const Budget& budget);
  bool induct(Obligation& obligation, Finding& finding, const Budget& budget);
  void learnContracts(const Procedure& procedure, const Budget& budget);

  Encoding& encoding_;
  const CallSites& sites_;
  Witnesses& witnesses_;
  Induction induction_;
  Inference inference_;
  std::map<const Place*, std::list<Obligation>> obligations_;
  std::set<const Procedure*> swept_;
  std::set<const Procedure*> contractsLearnt_;
  std::set<const Place*> inducting_;
  std::map<const Place*, int> progressSeen_;
};

}  // namespace cinch::verifier::conditions
