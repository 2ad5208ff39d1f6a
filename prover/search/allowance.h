#pragma once

#include "prover/search/session.h"

namespace cinch {

/// The steps that one search is owed. A query to Z3 can go far past a turn, and the search then
/// sits out until it has made up for that.
class Allowance {
 public:
  /// Calls `work` with the count of steps at which it is to stop, unless it has none left.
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
