// OCaml, as a language of the verifier.
#pragma once

#include "integration/verifier/driver/subject.h"

namespace cinch::ocaml {

std::unique_ptr<verifier::Subject> read(const Source& source, const verifier::ReadOptions& options);

}  // namespace cinch::ocaml
