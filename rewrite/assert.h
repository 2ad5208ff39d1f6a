// Checks of the prover's own invariants. They are on in every build, so each must be cheap. A
// failure throws, and the goal ends as an internal error, not with a wrong result or a crash.
#pragma once

#include <stdexcept>

#define CINCH_ASSERT(condition) \
  ((condition) ? void() : throw std::logic_error("assertion failed: " #condition))
