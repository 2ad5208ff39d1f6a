#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace cinch {

/// The files that `pattern` names, as paths from `folder` unless it is absolute. `*`, `?` and `[]`
/// are those of the shell, and `**` is any number of folders. A folder stands for the `.smt2` and
/// source files in and below it.
std::vector<std::string> expandGlob(const std::filesystem::path& folder,
                                    const std::string& pattern);

}  // namespace cinch
