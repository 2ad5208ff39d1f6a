// Makes a witness readable: lists get shorter and values plainer, for as long as it still fails.
#pragma once

#include "integration/verifier/run/interpreter.h"

namespace cinch::verifier {

/// `input` has all that `failure` read and chose. So has the result, and nothing else.
Input shrunk(const Program& program, Input input, const Execution& failure, const Limits& limits);

}  // namespace cinch::verifier
