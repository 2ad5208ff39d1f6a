// The page of `cinch verify --report`.
#pragma once

#include "integration/formats/report/goal_report.h"
#include "integration/formats/text/sources.h"
#include "integration/verifier/driver/finding.h"

namespace cinch {

Verdict verdictOf(verifier::Level level);

/// Each file with its places marked, and then a section for each. They are in the order of the
/// text.
std::string pageFor(const std::vector<verifier::Finding>& findings, const Sources& sources);

}  // namespace cinch
