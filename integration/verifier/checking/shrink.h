// Makes a witness readable: lists get shorter and values plainer, for as long as it still fails.
#pragma once

#include "integration/verifier/interpreter/interpreter.h"

namespace cinch::verifier {

/// A smaller input that still fails at `place`. `limits` are for each run.
Input shrink(const Program& program, Input input, const Place* place, const Limits& limits);

}  // namespace cinch::verifier
