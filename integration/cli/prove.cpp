#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "integration/cli/batch.h"
#include "integration/cli/commands.h"
#include "integration/cli/output.h"

namespace cinch {
namespace {

namespace fs = std::filesystem;

/// A folder stands for the `.smt2` files in and below it.
std::vector<std::string> expandFolders(const std::vector<std::string>& paths, ExitStatus& status) {
  std::vector<std::string> files;
  for (const std::string& path : paths) {
    std::error_code error;
    if (!fs::is_directory(path, error)) {
      files.push_back(path);
      continue;
    }
    std::vector<std::string> found;
    for (fs::recursive_directory_iterator entry(path, error), end; !error && entry != end; entry.increment(error)) {
      if (entry->path().extension() == ".smt2" && !entry->is_directory(error)) found.push_back(entry->path());
    }
    if (error || found.empty()) {
      complain(fmt::format("{}: error: {}\n", path, error ? error.message() : "this folder has no .smt2 file"));
      status = ExitStatus::BadInput;
    }
    std::ranges::sort(found);
    append(files, found);
  }
  return files;
}

}  // namespace

ExitStatus runProve(const ProveArguments& arguments) {
  ExitStatus status = ExitStatus::Proved;
  std::array<std::size_t, 3> counts{};
  const bool colour = wantsColour(stdout);
  Batch batch{expandFolders(arguments.paths, status), arguments.options, arguments.jobs};
  batch.decide = [](Workspace& workspace, std::size_t index, const auto&) {
    const Goal& goal = workspace.script.goals()[index];
    return reportOn(goal, workspace.prover.decide(goal));
  };
  batch.onResult = [&](const GoalReport& report) {
    print(arguments.json ? toJson(report) : toText(report, colour));
    status = worse(status, statusOf(report.verdict));
    ++counts.at(static_cast<std::size_t>(report.verdict));
  };
  batch.onBadInput = [&](const std::string& diagnostic) {
    complain(diagnostic);
    status = ExitStatus::BadInput;
  };
  runBatch(batch);
  if (!arguments.json && counts[0] + counts[1] + counts[2] > 1) {
    print(fmt::format("\n{} proved, {} refuted, {} unknown\n", counts[0], counts[1], counts[2]));
  }
  return status;
}

}  // namespace cinch
