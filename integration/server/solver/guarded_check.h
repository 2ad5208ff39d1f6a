// An `InductiveCheck` that runs beside Z3, and ends in time even when it ignores an interruption.
#pragma once

#include <future>

#include "integration/server/solver/inductive_check.h"
#include "prover/limits/hard_deadline.h"

namespace cinch {

class GuardedCheck {
 public:
  using Task = Finding (InductiveCheck::*)();

  /// It starts at once. A check that overruns is left behind with `transcript`, which is then
  /// replaced by an unread copy.
  GuardedCheck(std::shared_ptr<Transcript>& transcript, Task task, std::span<const SExpr> literals,
               double seconds, const SolverSettings& settings);
  GuardedCheck(const GuardedCheck&) = delete;
  GuardedCheck& operator=(const GuardedCheck&) = delete;
  /// Stops it.
  ~GuardedCheck();

  bool isReady() const;
  /// Waits for it, and stops it when its patience is over. Call it once at most.
  Finding take();
  Patience& patience();

 private:
  struct Shared;

  void cancel();
  Finding collect(bool hurry);

  std::shared_ptr<Transcript>& transcript_;
  HardDeadline hardDeadline_;
  std::shared_ptr<Shared> shared_;
  std::future<bool> finished_;
};

}  // namespace cinch
