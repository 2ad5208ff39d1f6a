// The stages that only run the program.
#pragma once

#include "integration/verifier/driver/driver.h"
#include "integration/verifier/engines/tests/witnesses.h"

namespace cinch::verifier {

struct TestStages {
  /// The witnesses of an earlier check, and random inputs. A program with just one run is settled.
  std::unique_ptr<Stage> random;
  /// A few of the inputs on which those ran out of steps, for far longer.
  std::unique_ptr<Stage> longRuns;
  /// More of them where only an overflow can make a place fail, for that takes large inputs.
  std::unique_ptr<Stage> overflows;
};

TestStages testStages(std::shared_ptr<Witnesses> witnesses, const PlaceList& places);

}  // namespace cinch::verifier
