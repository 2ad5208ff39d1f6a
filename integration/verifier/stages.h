// The strategy: which stages a program goes through, and in what order.
#pragma once

#include "integration/verifier/driver/driver.h"
#include "integration/verifier/engines/tests/witnesses.h"

namespace cinch::verifier {

/// What a program mostly is.
enum class Style : std::uint8_t {
  /// Closures, exceptions and mutable data.
  Effects,
  /// Pure functions that call one another.
  Functions,
  /// The same, where only the first stage that proves is worth its time.
  FunctionsBriefly,
  /// Pure functions with contracts, which refinement types and their unrolling do not read.
  Contracts,
};

/// For `places`, which are the program's. It must outlive them.
Stages stagesFor(const Program& program, Style style, const PlaceList& places, Notation notation,
                 Ledger& ledger);

}  // namespace cinch::verifier
