// The linked Z3 under the command line of its executable, for a machine that has none. The library
// lacks the commands for optimisation and fixed points.
#pragma once

#include <string>
#include <vector>

namespace cinch {

/// The exit status of Z3 for a bad command line.
inline constexpr int kZ3UsageError = 109;

/// Answers the commands on standard input, and gives the exit status.
int serveLibrary(const std::vector<std::string>& arguments);

}  // namespace cinch
