// A whole suite at a glance. A problem with no result shows as not run.
#pragma once

#include "integration/cli/suite/results.h"

namespace cinch {

/// Each failure, and then a row for each group.
std::string tableOf(const std::vector<SuiteProblem>& problems, const SuiteResults& results);
std::string toJUnit(const std::string& name, const std::vector<SuiteProblem>& problems,
                    const SuiteResults& results);

}  // namespace cinch
