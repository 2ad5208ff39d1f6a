// An `InductiveCheck` that returns in time, even when Z3 ignores an interruption.
#pragma once

#include "integration/solver/inductive_check.h"
#include "prover/limits/leash.h"

namespace cinch {

class LeashedCheck {
 public:
  /// A check that overruns is left behind with `transcript`, which is replaced by an unread copy.
  LeashedCheck(std::shared_ptr<Transcript>& transcript, std::span<const SExpr> literals,
               double seconds);

  Finding run();
  /// Any thread may call it.
  void cancel();

 private:
  struct Shared;

  std::shared_ptr<Transcript>& transcript_;
  double seconds_;
  Leash leash_;
  std::shared_ptr<Shared> shared_;
};

}  // namespace cinch
