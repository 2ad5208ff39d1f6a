// For each round, for each stage, for each open place. Rounds go ever deeper, so that cheap work
// on every place comes before dear work on any (Marron and Kapur, section 2).
#pragma once

#include "integration/verifier/driver/ledger.h"

namespace cinch::verifier {

/// One way to settle places. It keeps what it has built from one round to the next.
class Stage {
 public:
  virtual ~Stage() = default;

  /// Does its work for the ledger's round, on those of its places that are open.
  virtual void run() = 0;
  /// Adds those of its places that a later round might let it settle.
  virtual void addPromising(Places& /*places*/) const {}
};

using Stages = std::vector<std::unique_ptr<Stage>>;

/// One that does `work` in each round, and holds no place open.
std::unique_ptr<Stage> stageOf(std::function<void()> work);

/// How much more work a stage may do in `round` than in the first.
double scaleOf(int round);

/// Works on those of `findings` that are not final.
std::vector<Finding> drive(const std::function<Stages(Ledger&)>& stagesFor,
                           const CheckOptions& options, std::vector<Finding> findings,
                           const Observer& observer = {});

}  // namespace cinch::verifier
