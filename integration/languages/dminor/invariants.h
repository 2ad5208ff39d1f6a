// The invariants that `--types` prints for a Dminor program.
#pragma once

#include "integration/languages/dminor/checker.h"

namespace cinch::dminor {

/// What holds of each accumulator, by the offset of its `from` in `text`.
std::map<std::size_t, std::string> invariantsOf(const Analysis& analysis, std::string_view text,
                                                const verifier::CheckOptions& options,
                                                const std::vector<const Place*>& proved);

}  // namespace cinch::dminor
