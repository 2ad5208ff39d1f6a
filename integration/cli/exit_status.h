// How a command ends. Users' scripts rely on these numbers.
#pragma once

#include <algorithm>

#include "prover/prover.h"

namespace cinch {

enum class ExitStatus : std::uint8_t {
  Proved = 0,
  Refuted = 1,
  Unknown = 2,
  BadInput = 3,
  Interrupted = 130
};

inline ExitStatus statusOf(Verdict verdict) {
  return static_cast<ExitStatus>(verdict);
}

/// Bad input outweighs a refutation, and that an open goal.
inline ExitStatus worse(ExitStatus a, ExitStatus b) {
  for (const ExitStatus status : {ExitStatus::BadInput, ExitStatus::Refuted, ExitStatus::Unknown}) {
    if (a == status || b == status) return status;
  }
  return ExitStatus::Proved;
}

}  // namespace cinch
