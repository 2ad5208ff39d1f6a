// A task of Why3's, as an SMT-LIB script.
//
// The driver uses Why3's printer for Isabelle, which gives each term with its type and leaves
// nothing out. The one for SMT-LIB writes the same for an inductive predicate as for a coinductive
// one, and the one for Why3's own language hides coercions and drops parentheses.
#pragma once

#include <string>

namespace cinch::clients::why3 {

bool isTask(std::string_view text);

/// It ends with a `prove`. Throws `InputError`.
std::string scriptOfTask(std::string_view text);

}  // namespace cinch::clients::why3
