// Values and inputs as BosqueIR text that reads back as the same.
#pragma once

#include "integration/languages/bosque/lowering/lowering.h"

namespace cinch::bosque {

/// `type` is what the place where it is written expects.
std::string notationOf(const verifier::Datum& value, Type type, const Lowering& lowering);
/// A call, for `cinch run`.
std::string notationOf(const verifier::Input& input, const Lowering& lowering);

}  // namespace cinch::bosque
