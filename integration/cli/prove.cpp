// `cinch prove`.
#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "integration/cli/batch.h"
#include "integration/cli/commands.h"
#include "integration/formats/certificate/cache.h"
#include "integration/formats/report/html.h"
#include "integration/formats/report/statistics.h"
#include "integration/formats/text/output.h"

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
    for (fs::recursive_directory_iterator entry(path, error), end; !error && entry != end;
         entry.increment(error)) {
      if (entry->path().extension() == ".smt2" && !entry->is_directory(error)) {
        found.push_back(entry->path());
      }
    }
    if (error || found.empty()) {
      complain(fmt::format("{}: error: {}\n", path,
                           error ? error.message() : "this folder has no .smt2 file"));
      status = ExitStatus::BadInput;
    }
    std::ranges::sort(found);
    append(files, found);
  }
  return files;
}

/// The work on one goal. It holds values only, for a worker can outlive the command.
struct Decider {
  std::optional<Cache> cache;
  bool certificates;
  bool html;
  bool verbose;
  bool statistics;

  GoalReport operator()(Workspace& workspace, std::size_t index, const Batch::Proofs& known) const {
    const std::vector<Goal>& goals = workspace.script.goals();
    const Goal& goal = goals[index];
    Prover& prover = workspace.prover;
    // What another thread has proved serves as a lemma here too, after this kernel has seen it.
    for (const auto& [earlier, entry] : known) {
      if (!workspace.settled.insert(earlier).second ||
          goals[earlier].assumptions != goal.assumptions) {
        continue;
      }
      try {
        checkEntry(parseSExprs(*entry).at(0), goals[earlier], workspace.script.formulas(), prover);
      } catch (const InputError&) {
        continue;
      }
    }
    const Journal::Sink sink = [where = workspace.name + ": " + goal.name + ": "](
                                   const std::string& line) { complain(where + line + "\n"); };
    prover.journal().start(verbose ? sink : nullptr, statistics);
    bool cached = false;
    const Outcome outcome =
        cache ? cache->decide(goal, workspace.name, workspace.script.formulas(), prover, cached)
              : prover.decide(goal);
    if (outcome.verdict == Verdict::Proved) workspace.settled.insert(index);
    GoalReport report = reportOn(goal, outcome);
    report.cached = cached;
    if (statistics) report.statistics = prover.journal().statistics();
    if (certificates) report.certificate = certificateEntry(goal, outcome);
    if (html) report.html = htmlOf(goal, outcome, workspace.script.definitions());
    return report;
  }
};

/// How many goals got each verdict.
class VerdictCounts {
 public:
  void add(const GoalReport& report) { ++counts_[nameOf(report.verdict, report.horn)]; }
  std::size_t all() const { return decided() + of("unknown"); }
  std::size_t decided() const { return of("proved") + of("refuted") + of("safe") + of("unsafe"); }

  std::string summary() const {
    const bool horn = of("safe") + of("unsafe") > 0;
    std::string text;
    if (!horn || of("proved") + of("refuted") > 0)
      text = fmt::format("{} proved, {} refuted, ", of("proved"), of("refuted"));
    if (horn) text += fmt::format("{} safe, {} unsafe, ", of("safe"), of("unsafe"));
    return text + fmt::format("{} unknown", of("unknown"));
  }

 private:
  std::size_t of(std::string_view word) const {
    return counts_.contains(word) ? counts_.at(word) : 0;
  }

  std::map<std::string_view, std::size_t> counts_;
};

}  // namespace

ExitStatus runProve(const ProveArguments& arguments) {
  ExitStatus status = ExitStatus::Proved;
  VerdictCounts counts;
  const bool colour = wantsColour(stdout);
  Batch batch{expandFolders(arguments.paths, status), arguments.options, arguments.jobs};
  const std::optional<AtomicFile> certificate = outputAt(arguments.certificate, batch.paths);
  std::vector<std::string> used = batch.paths;
  used.push_back(arguments.certificate);
  const std::optional<AtomicFile> page = outputAt(arguments.report, used);
  std::vector<GoalReport> reports;
  batch.decide = Decider{
      arguments.cache.empty() ? std::nullopt : std::optional(Cache(arguments.cache)),
      certificate || arguments.jobs > 1, page.has_value(), arguments.verbose, arguments.statistics};
  batch.onResult = [&](const GoalReport& report) {
    print(arguments.json ? toJson(report) : toText(report, colour));
    if (report.statistics && !arguments.json) print(tableOf(*report.statistics));
    status = worse(status, statusOf(report.verdict));
    counts.add(report);
    if (!report.warning.empty()) complain("cinch: warning: " + report.warning + "\n");
    if (certificate || page) reports.push_back(report);
  };
  batch.onBadInput = [&](const std::string& diagnostic) {
    complain(diagnostic);
    status = ExitStatus::BadInput;
  };
  runBatch(batch);
  std::string text = certificateHeader();
  for (const GoalReport& report : reports) text += report.certificate;
  // A run that decided nothing leaves an earlier file as it was.
  if (certificate && counts.decided() > 0) certificate->commit(text);
  if (page && !reports.empty()) page->commit(htmlPage(reports));
  if (!arguments.json && counts.all() > 1) print("\n" + counts.summary() + "\n");
  return status;
}

}  // namespace cinch
