// Proves what it can of the assertions in a condition of Dafny's, and leaves the rest to Z3.
#pragma once

#include <functional>
#include <mutex>

#include "integration/server/dafny/reading.h"
#include "integration/server/solver/patience.h"

namespace cinch {

class DafnyCheck {
 public:
  /// `secondsLeft` is asked before each goal.
  DafnyCheck(Patience& patience, std::function<double()> secondsLeft);
  DafnyCheck(const DafnyCheck&) = delete;
  DafnyCheck& operator=(const DafnyCheck&) = delete;
  ~DafnyCheck();

  /// The commands that switch off the assertions that it has proved.
  std::string run(const clients::Forms& commands);
  /// Any thread may use this.
  void cancel();

 private:
  /// The work on one reading of the condition.
  class Trial;

  Trial& startTrial(clients::dafny::Reading reading);

  Patience& patience_;
  std::function<double()> secondsLeft_;
  std::mutex mutex_;
  std::vector<std::unique_ptr<Trial>> trials_;
};

}  // namespace cinch
