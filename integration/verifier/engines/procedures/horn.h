// Procedures as Horn clauses, for any solver. Each has one predicate for the arguments with which
// it is called, and one for what it returns.
#pragma once

#include "integration/formats/text/source.h"
#include "integration/verifier/driver/options.h"
#include "integration/verifier/ir/program.h"

namespace cinch::verifier::conditions {

/// A script that is satisfiable only if the program is safe. Throws `InputError`.
std::string hornScriptOf(const Program& program, const CheckOptions& options);

}  // namespace cinch::verifier::conditions
