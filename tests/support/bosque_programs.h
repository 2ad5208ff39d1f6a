// Random well-typed BosqueIR, for use inside a RapidCheck property.
#pragma once

#include <string>

namespace cinch::bosque {

/// A few functions that use most of the language, and fail in every way that it has. The entry
/// point is `main`. Every recursion ends.
std::string randomProgram(bool withFractions);

}  // namespace cinch::bosque
