// The source languages, by the endings of their files.
#pragma once

#include "integration/verifier/driver/subject.h"

namespace cinch {

/// Null if no language has the ending of `path`.
const verifier::Language* findLanguage(std::string_view path);

/// A folder is a project in OCaml. Standard input, and a file with any other ending, are BosqueIR.
const verifier::Language& languageOf(std::string_view path);

}  // namespace cinch
