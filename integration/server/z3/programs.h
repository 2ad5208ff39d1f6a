// Which program stands for Z3: the one that `CINCH_Z3` names, each `z3` on the path, and last this
// very program, serving the Z3 that it is linked with.
//
// Cinch is often installed under the name `z3`, by a link, a copy or a script. So it marks the
// environment of what it starts, and a Cinch that finds the mark declines, for the next to be
// tried.
#pragma once

#include <optional>
#include <span>

#include "integration/system/child_process.h"

namespace cinch {

/// In the order in which to try them. A `CINCH_Z3` that cannot be run gets a warning.
std::vector<Launch> z3Programs(const std::vector<std::string>& arguments);

/// Whether a child with this result of `waitpid` never became Z3.
bool declined(int status);

/// Runs Z3 to its end, and gives its exit status. It prints to `output`, or if that is null, where
/// this process does.
int runZ3(const std::vector<std::string>& arguments, std::string* output);

/// Each `main` calls this first. If Cinch was started in the place of Z3, it plays that part and
/// gives the exit status.
std::optional<int> actAsChild(std::span<char*> arguments);

}  // namespace cinch
