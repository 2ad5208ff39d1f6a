// What a user can ask to see beside the levels: the clauses of a program, and the types that a
// model of them gives its functions.
#pragma once

#include "integration/formats/text/sources.h"
#include "integration/verifier/driver/options.h"
#include "integration/verifier/ir/program.h"

namespace cinch::verifier::symbolic {

/// A script that is satisfiable only if the programs are safe. Throws `InputError`.
std::string hornScriptOf(const std::vector<const Program*>& programs, const CheckOptions& options,
                         const Sources& sources);

/// The refinement types by which the `proved` places are safe, if any are found in the time.
std::optional<std::string> refinementTypesOf(const Program& program, const CheckOptions& options,
                                             const std::vector<const Place*>& proved);
/// The same for just the results of the recursions that have names, each by its offset.
std::optional<std::map<std::size_t, std::string>> resultsOf(
    const Program& program, const CheckOptions& options, const std::vector<const Place*>& proved);

}  // namespace cinch::verifier::symbolic
