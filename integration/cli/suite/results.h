// What came of the problems of a suite, and the same as JSON lines.
#pragma once

#include "integration/cli/suite/processes.h"
#include "integration/cli/suite/suite_file.h"

namespace cinch {

struct SuiteResult {
  /// The worst of the file's goals, as in the exit status. Nothing if it was bad input, crashed or
  /// hung.
  std::optional<Verdict> verdict;
  /// If it has Horn clauses that are safe or unsafe: the worst of its goals, where to prove clauses
  /// is to derive `false` from them.
  std::optional<Verdict> asConjectures;
  /// Why it is unknown, or has no verdict.
  std::string reason;
  double seconds = 0;
  double megabytes = 0;
};

/// By the name of the problem.
using SuiteResults = std::map<std::string, SuiteResult>;

/// From the JSON lines and the exit status of `prove` or `verify`.
SuiteResult resultOf(const JobEnd& end);
bool meets(Expectation expectation, const SuiteResult& result);
/// A verdict, or "error".
const char* verdictOf(const SuiteResult& result);

std::string toJson(const SuiteProblem& problem, const SuiteResult& result);
/// A line for each problem that has a result.
std::string toJson(const std::vector<SuiteProblem>& problems, const SuiteResults& results);
/// Throws `InputError`.
SuiteResults readResults(const Source& lines, const std::vector<SuiteProblem>& problems);

}  // namespace cinch
