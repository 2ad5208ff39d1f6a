// BosqueIR, as a language of the verifier. docs/bosque.md describes it.
#pragma once

#include "integration/verifier/subject/subject.h"

namespace cinch::bosque {

std::unique_ptr<verifier::Module> readModule(const Source& source, std::size_t maxNesting);
std::unique_ptr<verifier::Subject> read(const Source& source, const verifier::ReadOptions& options);

}  // namespace cinch::bosque
