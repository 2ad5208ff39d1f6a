// Dminor, as a language of the verifier.
#pragma once

#include "integration/verifier/driver/subject.h"

namespace cinch::dminor {

std::unique_ptr<verifier::Subject> read(Sources& sources, const verifier::ReadOptions& options);

}  // namespace cinch::dminor
