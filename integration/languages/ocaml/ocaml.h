// OCaml, as a language of the verifier.
#pragma once

#include "integration/verifier/driver/subject.h"

namespace cinch::ocaml {

/// The files in `sources`; or if there are none, the project in the folder that it is named for. It
/// adds the other files that it reads.
std::unique_ptr<verifier::Subject> read(Sources& sources, const verifier::ReadOptions& options);

}  // namespace cinch::ocaml
