// Shortens a proof. The search cites every instance that it had at hand, and Z3's unsat cores tell
// which of them a step needs.
#pragma once

#include <map>

#include "prover/kernel/kernel.h"

namespace cinch {

/// It remembers what it has done, so a lemma is trimmed once for all the goals that use it.
class Trimmer {
 public:
  Trimmer(Kernel& kernel, Solver& solver) : kernel_(kernel), solver_(solver) {}

  /// The same formula, derived from no more than it needs. It works from the top down, so what is
  /// no longer cited is never visited. Where the solver gives no core, a step stays as it was.
  Theorem trim(const Theorem& theorem);

 private:
  std::optional<Theorem> conclude(Term goal, const Order& order, const Terms& guards,
                                  std::vector<Substitution>& hypotheses, const Concluded& step);
  void dropNeedlessGuesses(std::vector<std::size_t>& core, const Terms& optional, Term denial,
                           const Concluded& step);
  void trimCases(Term goal, Induced& step, CaseTree& cases, Terms& guards, std::size_t& next);
  Theorem induct(Term goal, Induced step);
  std::optional<Theorem> admit(const Admitted& step);

  Kernel& kernel_;
  Solver& solver_;
  /// Each theorem before and after trimming. Holding the first keeps its address from being reused.
  std::map<const Step*, std::pair<Theorem, Theorem>> done_;
};

}  // namespace cinch
