// Values and inputs as BosqueIR text that reads back as the same.
#pragma once

#include "integration/languages/bosque/typing/widening.h"
#include "integration/verifier/interpreter/interpreter.h"

namespace cinch::bosque {

/// `type` is what the place where it is written expects.
std::string notationOf(const Value& value, Type type);
/// A call, for `cinch run`.
std::string notationOf(const Input& input);

}  // namespace cinch::bosque
