// What a user can ask to see beside the levels: the clauses of a program, and the types that a
// model of them gives its functions.
#pragma once

#include "integration/verifier/checking/options.h"
#include "integration/verifier/lambda/program.h"

namespace cinch::lambda {

/// A script that is satisfiable only if the program is safe. Throws `Overwhelmed`.
std::string hornScriptOf(const Program& program, const verifier::CheckOptions& options,
                         const std::function<std::size_t(const Place&)>& lineOf);

/// The refinement types by which the `proved` places are safe, if any are found in the time.
std::optional<std::string> refinementTypesOf(const Program& program,
                                             const verifier::CheckOptions& options,
                                             const std::vector<const Place*>& proved);
/// The same for just the results of the recursions that have names, each by its offset.
std::optional<std::map<std::size_t, std::string>> resultsOf(
    const Program& program, const verifier::CheckOptions& options,
    const std::vector<const Place*>& proved);

}  // namespace cinch::lambda
