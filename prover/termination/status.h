#pragma once

#include "prover/session/library.h"

namespace cinch {

/// What is known about the recursion of one function.
struct TerminationStatus {
  enum class Kind : std::uint8_t {
    NotRecursive,
    Structural,
    PathOrder,
    Measure,
    TailRecursive,
    Trusted,
    NotShown,
    Inductive,  ///< A predicate that is used by its rules, which need not terminate.
  };

  Kind kind = Kind::NotShown;
  Order order;
  /// Where it is known to terminate.
  Term domain;
  /// Unless it terminates everywhere: a call for which no descent was shown.
  Term doubtfulCall;
};

}  // namespace cinch
