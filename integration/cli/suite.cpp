// `cinch suite`.
#include <fmt/format.h>

#include "integration/cli/commands.h"
#include "integration/cli/program_commands.h"
#include "integration/cli/suite/processes.h"
#include "integration/cli/suite/summary.h"
#include "integration/cli/workspace.h"
#include "integration/formats/text/output.h"
#include "integration/languages/languages.h"

namespace cinch {
namespace {

/// In a process of its own. Each line that it prints shows that it is still at work.
ExitStatus decide(const SuiteProblem& problem) {
  const SuiteSettings& settings = problem.settings;
  if (findLanguage(problem.path) == nullptr) {
    return runProve({.paths = {problem.path}, .options = settings.options, .json = true});
  }
  VerifyArguments arguments{.paths = {problem.path},
                            .options = {.seconds = settings.options.seconds,
                                        .fractions = settings.fractions,
                                        .seed = settings.options.seed},
                            .json = true,
                            .onProgress = [] { print("\n"); }};
  if (settings.integers) arguments.integers = *settings.integers;
  return runVerify(arguments);
}

void showProgress(std::size_t done, std::size_t all, std::size_t failed, const std::string& name) {
  constexpr std::size_t kWidth = 50;
  const std::string ending = name.substr(name.size() - std::min(name.size(), kWidth));
  showStatus(done < all ? fmt::format("[{}/{}] {} failed  {}", done, all, failed, ending) : "");
}

/// Returns whether it came to the end.
bool runProblems(const std::vector<SuiteProblem>& problems, const SuiteArguments& arguments,
                 SuiteResults& results) {
  std::size_t failed = 0;
  showProgress(0, problems.size(), 0, "");
  std::vector<Job> jobs;
  for (const SuiteProblem& problem : problems) {
    jobs.push_back({[&problem] { return static_cast<int>(decide(problem)); },
                    problem.settings.options.seconds, problem.settings.megabytes});
  }
  const bool finished = runJobs(jobs, arguments.jobs, [&](std::size_t index, const JobEnd& end) {
    const SuiteProblem& problem = problems[index];
    const SuiteResult& result = results[problem.name] = resultOf(end);
    if (!meets(problem.expectation, result)) ++failed;
    showStatus("");
    if (arguments.json) print(toJson(problem, result));
    showProgress(results.size(), problems.size(), failed, problem.name);
  });
  showStatus("");
  return finished;
}

}  // namespace

ExitStatus runSuite(const SuiteArguments& arguments) {
  return withSource(arguments.path, [&](const Source& source) {
    std::vector<SuiteProblem> problems =
        shardOf(readSuite(source), arguments.shard, arguments.shards);
    for (SuiteProblem& problem : problems) {
      problem.settings.options.seconds =
          arguments.seconds.value_or(problem.settings.options.seconds);
    }
    std::vector<std::string> used = arguments.merge;
    used.push_back(arguments.path);
    for (const SuiteProblem& problem : problems) used.push_back(problem.path);
    const auto output = outputAt(arguments.output, used);
    used.push_back(arguments.output);
    const auto junit = outputAt(arguments.junit, used);
    SuiteResults results;
    for (const std::string& path : arguments.merge) {
      const auto add = [&](const Source& lines) {
        results.merge(readResults(lines, problems));
        return ExitStatus::Proved;
      };
      if (withSource(path, add) == ExitStatus::BadInput) return ExitStatus::BadInput;
    }
    const bool finished = !arguments.merge.empty() || runProblems(problems, arguments, results);
    if (output) output->commit(toJson(problems, results));
    if (junit) junit->commit(toJUnit(source.name(), problems, results));
    if (!arguments.json) print(tableOf(problems, results));
    if (arguments.json && !arguments.merge.empty()) print(toJson(problems, results));
    if (!finished) return ExitStatus::Interrupted;
    const bool passed = std::ranges::all_of(problems, [&](const SuiteProblem& problem) {
      return results.contains(problem.name) && meets(problem.expectation, results.at(problem.name));
    });
    return passed ? ExitStatus::Proved : ExitStatus::Refuted;
  });
}

}  // namespace cinch
