// The stage that unrolls a slice ever deeper: for witnesses, for 2a, and for 1a where no run goes
// on.
#pragma once

#include "integration/verifier/driver/driver.h"
#include "integration/verifier/engines/tests/witnesses.h"
#include "integration/verifier/ir/slices.h"

namespace cinch::verifier::symbolic {

/// With `unbounded` it takes no integer to wrap, which is quicker and gives the better witnesses.
std::unique_ptr<Stage> unrollingStage(std::shared_ptr<Witnesses> witnesses,
                                      std::shared_ptr<const Slice> slice, bool unbounded);

}  // namespace cinch::verifier::symbolic
