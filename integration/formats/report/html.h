// One self-contained page about some goals. It has no script and loads nothing.
#pragma once

#include "integration/formats/report/goal_report.h"

namespace cinch {

/// The body of a goal's section, for `GoalReport::html`.
std::string htmlOf(const Goal& goal, const Outcome& outcome, const Definitions& definitions);

/// A report with no `html` is shown by its `details`. The `listings` come before all those.
std::string htmlPage(const std::vector<GoalReport>& reports, const std::string& listings = "");

}  // namespace cinch
