// Takes a finished case analysis through the kernel.
#pragma once

#include "prover/search/attempt/attempt.h"

namespace cinch {

/// Nothing if the kernel does not accept it.
std::optional<Theorem> certify(const Branch& root, const Induction& induction, Session& session);

}  // namespace cinch
