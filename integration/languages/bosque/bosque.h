// BosqueIR, as a language of the verifier. docs/bosque.md describes it.
#pragma once

#include "integration/verifier/driver/subject.h"

namespace cinch::bosque {

std::unique_ptr<verifier::Subject> read(Sources& sources, const verifier::ReadOptions& options);

}  // namespace cinch::bosque
