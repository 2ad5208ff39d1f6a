#pragma once

#include <z3++.h>

#include <memory>

#include "prover/limits/heap.h"

namespace cinch {

/// Throws `std::bad_alloc` if it might not fit. Call it on the thread that will use the context.
inline std::unique_ptr<z3::context> newZ3Context() {
  requireRoomForZ3();
  preferLargePages();
  return std::make_unique<z3::context>();
}

}  // namespace cinch
