// Decides the goals of many files on several threads, and hands the results back in order.
#pragma once

#include <functional>

#include "integration/cli/workspace.h"
#include "integration/formats/report/goal_report.h"

namespace cinch {

struct Batch {
  /// Goals by their positions in a file, with their certificate entries.
  using Proofs = std::vector<std::pair<std::size_t, const std::string*>>;

  std::vector<std::string> paths;
  Options options;
  std::size_t jobs = 1;

  /// Runs under a hard deadline, and may outlive `runBatch` if Z3 will not stop. `known` holds the
  /// certificates of earlier goals of the file that other workers have proved.
  std::function<GoalReport(Workspace&, std::size_t goal, const Proofs& known)> decide;
  // These run on the caller's thread, in the order of the files and their goals.
  std::function<void(const GoalReport&)> onResult;
  std::function<void(const std::string& diagnostic)> onBadInput;
};

/// A search that overruns the time limit is left behind, so the process should end with
/// `std::quick_exit`.
void runBatch(const Batch& batch);

}  // namespace cinch
