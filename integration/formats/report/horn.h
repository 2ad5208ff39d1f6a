// The answer to Horn clauses, in the words of the program that they stand for.
#pragma once

#include "integration/formats/report/goal_report.h"

namespace cinch {

/// The commands that define the predicates, after those for the functions that they call.
std::vector<std::string> commandsFor(const HornModel& model);

void describeModel(const HornModel& model, GoalReport& report);
void describeDerivation(const Goal& goal, const std::vector<DerivedFact>& facts,
                        GoalReport& report);
void describeOpenClause(Term clause, GoalReport& report);

}  // namespace cinch
