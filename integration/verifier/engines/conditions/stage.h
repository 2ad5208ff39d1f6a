// The stage for pure programs, which takes one function at a time (Marron and Kapur, section 2): Z3
// on the function alone, then with its callers, then induction, then inferred contracts.
#pragma once

#include "integration/verifier/driver/driver.h"
#include "integration/verifier/engines/tests/witnesses.h"
#include "integration/verifier/ir/slices.h"

namespace cinch::verifier::conditions {

/// Adds one for each way to take the program's fractions. If it works `alone`, it also unrolls.
void addStages(const std::shared_ptr<Witnesses>& witnesses,
               const std::shared_ptr<const Slice>& slice, bool alone, Stages& stages);

}  // namespace cinch::verifier::conditions
