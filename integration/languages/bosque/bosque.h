// BosqueIR, as a language of the verifier. docs/bosque.md describes it.
#pragma once

#include "integration/verifier/language.h"

namespace cinch::bosque {

std::unique_ptr<verifier::Module> readModule(const Source& source, std::size_t maxNesting);

}  // namespace cinch::bosque
