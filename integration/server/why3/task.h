// A task of Why3's, as an SMT-LIB script.
//
// The driver uses Why3's printer for Isabelle, which gives each term with its type and leaves
// nothing out. The one for SMT-LIB writes the same for an inductive predicate as for a coinductive
// one, and the one for Why3's own language hides coercions and drops parentheses.
#pragma once

#include <map>
#include <string>
#include <vector>

namespace cinch::clients::why3 {

struct Task {
  /// It ends with a `prove`.
  std::string script;
  /// The inductive predicates, each with the names that the script gives its rules.
  std::map<std::string, std::vector<std::string>> rules;
};

bool isTask(std::string_view text);

/// Throws `InputError`.
Task readTask(std::string_view text);

}  // namespace cinch::clients::why3
