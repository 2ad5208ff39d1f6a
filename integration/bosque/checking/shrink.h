#pragma once

#include "integration/bosque/interpreter/interpreter.h"

namespace cinch::bosque {

/// A smaller input that still fails at `place`. `limits` are for each run.
Input shrink(const Program& program, Input input, const Place* place, const Limits& limits);

}  // namespace cinch::bosque
