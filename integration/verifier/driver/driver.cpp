#include "integration/verifier/driver/driver.h"

#include <cmath>

namespace cinch::verifier {

std::unique_ptr<Stage> stageOf(std::function<void()> work) {
  struct Plain : Stage {
    void run() override { task(); }
    std::function<void()> task;
  };
  auto stage = std::make_unique<Plain>();
  stage->task = std::move(work);
  return stage;
}

double scaleOf(int round) {
  constexpr double kGrowth = 4;
  constexpr double kLargest = 1e8;
  return std::min(std::pow(kGrowth, round), kLargest);
}

std::vector<Finding> drive(const std::function<Stages(Ledger&)>& stagesFor,
                           const CheckOptions& options, std::vector<Finding> findings,
                           const Observer& observer) {
  // A place gets these rounds of tests even if no stage can prove it.
  constexpr int kFewestRounds = 3;
  Ledger ledger(options, std::move(findings), observer);
  {
    const Stages stages = stagesFor(ledger);
    for (; ledger.round < options.rounds && !ledger.open().empty(); ++ledger.round) {
      Places promising;
      for (const std::unique_ptr<Stage>& stage : stages) stage->run();
      for (const std::unique_ptr<Stage>& stage : stages) stage->addPromising(promising);
      for (const Place* place : ledger.open()) {
        if (ledger.round >= ledger[place].lastRound ||
            (ledger.round + 1 >= kFewestRounds && !promising.contains(place)))
          ledger.amend(place, [](Finding& finding) { finding.final = true; });
      }
    }
  }
  return std::move(ledger).findings();
}

}  // namespace cinch::verifier
