// A program of one file, in the language that its name says.
#pragma once

#include "integration/languages/languages.h"

namespace cinch {

inline std::unique_ptr<verifier::Subject> subjectOf(const Source& source,
                                                    const verifier::ReadOptions& options) {
  Sources sources(source);
  return languageOf(source.name()).read(sources, options);
}

}  // namespace cinch
