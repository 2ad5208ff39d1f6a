#pragma once

#include "prover/session/session.h"

namespace cinch {

/// Keeps a search that takes turns to its share of steps. One query to Z3 can overrun a turn by
/// far, and the overrun is taken out of the next turns.
class Allowance {
 public:
  /// Calls `work` with the count of steps at which to stop, unless overruns have used up `steps`.
  template <class Work>
  void spend(std::int64_t steps, const Session& session, Work&& work) {
    const std::int64_t until = session.spent() + std::exchange(due_, 0) + steps;
    if (until > session.spent()) work(until);
    due_ = std::min<std::int64_t>(until - session.spent(), 0);
  }

 private:
  std::int64_t due_ = 0;
};

}  // namespace cinch
