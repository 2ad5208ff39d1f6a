// What is left to prove about one place. It starts with the function alone, and takes in the
// callers where that is not enough.
#pragma once

#include <list>

#include "integration/verifier/engines/conditions/induction.h"

namespace cinch::verifier::conditions {

class Obligation {
 public:
  /// Says whether it has proved the obligation as it stands.
  using Method = std::function<bool(Obligation&)>;

  explicit Obligation(Chain chain) : chain_(std::move(chain)) {}

  /// Its last step is the check, or else a call that may lead to it.
  const Chain& chain() const { return chain_; }
  const Procedure& root() const { return *chain_.front().procedure; }
  bool endsInCheck() const { return chain_.back().step().is(Step::Kind::Check); }
  bool proved() const { return proved_; }
  void markProved() { proved_ = true; }

  /// Tries `method` on it, and then on those that would serve in its stead, `allowance` in all.
  /// With `wholeCalls`, a recursion is taken as one call from outside, and not followed.
  bool discharge(const Method& method, const CallSites& sites, bool wholeCalls, int& allowance);

  /// Whether Z3 has had a try at it.
  bool deduced = false;
  /// Kept from one round to the next.
  std::optional<Induction::Goal> goal;

 private:
  void expand(const CallSites& sites);

  Chain chain_;
  bool proved_ = false;
  bool expanded_ = false;
  /// Each is enough, if there is one: the chain with each caller before it, or each call that leads
  /// into the recursion or the traversal at its root.
  std::optional<std::list<Obligation>> callers_;
  std::optional<std::list<Obligation>> calls_;
};

}  // namespace cinch::verifier::conditions
