// Checks a Dminor module: tests of every function first, then each by the types of what it calls,
// and at last with their bodies.
#pragma once

#include "integration/languages/dminor/lowering/translation.h"
#include "integration/verifier/checking/options.h"

namespace cinch::dminor {

/// Works on those of `findings` that are not final.
void check(const Analysis& analysis, const verifier::CheckOptions& options,
           std::vector<verifier::Finding> findings, const verifier::Observer& observer);

/// For each `accumulate` that the user wrote, by its offset: what holds of its accumulator, as far
/// as the `proved` places need it.
std::map<std::size_t, std::string> invariantsOf(const Analysis& analysis,
                                                const verifier::CheckOptions& options,
                                                const std::vector<const Place*>& proved);

}  // namespace cinch::dminor
