// The workflow of Marron and Kapur (section 2): for each place a proof, then small witnesses, then
// large ones, then unrolling; in rounds that go ever deeper, so that easy places are settled first.
#pragma once

#include "integration/verifier/checking/options.h"

namespace cinch::verifier {

/// One for each place, with nothing known.
std::vector<Finding> findingsFor(const std::vector<const Place*>& places);

/// Works on those of `findings` that are not final.
std::vector<Finding> check(const Module& module, const CheckOptions& options,
                           std::vector<Finding> findings, const Observer& observer = {});

}  // namespace cinch::verifier
