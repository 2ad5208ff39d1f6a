// `cinch verify` and `cinch run`.
#include <fmt/format.h>

#include <array>
#include <mutex>
#include <set>

#include "integration/cli/program_commands.h"
#include "integration/cli/workspace.h"
#include "integration/languages/languages.h"
#include "integration/report/graph.h"
#include "integration/report/html.h"
#include "integration/text/output.h"
#include "integration/verifier/cache/witness_cache.h"
#include "integration/verifier/checking/warnings.h"
#include "integration/verifier/report/reports.h"
#include "prover/limits/deep_stack.h"
#include "prover/limits/leash.h"
#include "prover/smt/context.h"

namespace cinch {
namespace {

using verifier::Level;

/// A level of a program takes several times the stack of one of a term.
std::size_t syntaxLimit() {
  return nestingLimit() / 3;
}

verifier::Limits limitsFor(double seconds) {
  return {.depth = 3 * nestingLimit(), .end = Leash::after(seconds)};
}

void requireOption(const verifier::Language& language, const char* flag, bool misused) {
  if (misused) throw InputError(fmt::format("{} is not for programs in {}", flag, language.name));
}

using SharedProgram = std::shared_ptr<verifier::Subject>;

ExitStatus withProgram(const std::string& path, bool overflow,
                       const std::function<ExitStatus(const Source&, const SharedProgram&)>& use) {
  ExitStatus status = ExitStatus::BadInput;
  withDeepStack([&] {
    status = withSource(path, [&](const Source& source) {
      const verifier::Language& language = languageOf(path);
      requireOption(language, "--overflow", overflow && !language.isMachineLike);
      if (language.megabytes != 0 && source.text().size() > language.megabytes << 20) {
        throw InputError(fmt::format("a program in {} may have at most {} MB", language.name,
                                     language.megabytes));
      }
      return use(source, language.read(source, {syntaxLimit(), overflow}));
    });
  });
  return status;
}

/// Prints each finding once. They come at the end and in order, but in a run that takes a while, a
/// bug does not wait for the places that are still open. Any thread may use it.
class Bulletin {
 public:
  explicit Bulletin(std::function<void(const verifier::Finding&)> write)
      : write_(std::move(write)) {}

  void showBugs(const std::vector<verifier::Finding>& findings) {
    if (Leash::Clock::now() >= patience_) show(findings, false);
  }
  void showTheRest(const std::vector<verifier::Finding>& findings) { show(findings, true); }

 private:
  void show(const std::vector<verifier::Finding>& findings, bool last) {
    const std::scoped_lock lock(mutex_);
    for (const verifier::Finding& finding : findings) {
      const bool due = last || (finding.final && finding.level == Level::Witnessed);
      if (write_ && due && shown_.insert(finding.place).second) write_(finding);
    }
    if (last) write_ = nullptr;
  }

  std::mutex mutex_;
  std::function<void(const verifier::Finding&)> write_;
  std::set<const verifier::Place*> shown_;
  Leash::Clock::time_point patience_ = Leash::after(1);
};

/// A place on which Z3 overruns keeps what was known of it, and a new thread takes up the others.
std::vector<verifier::Finding> checkInTime(const SharedProgram& program,
                                           const verifier::CheckOptions& options,
                                           const std::function<void()>& onProgress,
                                           const std::shared_ptr<Bulletin>& bulletin) {
  struct Progress {
    std::mutex mutex;
    std::vector<verifier::Finding> findings;
    std::size_t current = 0;
  };
  std::vector<verifier::Finding> findings = verifier::findingsFor(program->places());
  while (!std::ranges::all_of(findings, &verifier::Finding::final)) {
    const auto progress = std::make_shared<Progress>();
    progress->findings = findings;
    const Leash leash;
    const verifier::Observer observer{
        [progress, bulletin](std::size_t index, const verifier::Finding& finding) {
          const std::scoped_lock lock(progress->mutex);
          progress->findings[index] = finding;
          bulletin->showBugs(progress->findings);
        },
        [progress, leash, onProgress](std::size_t index, Leash::Clock::time_point due) {
          onProgress();
          const std::scoped_lock lock(progress->mutex);
          progress->current = index;
          leash.setDue(due);
        }};
    const bool finished = leash.run(
        [program, options, findings, observer] { program->check(options, findings, observer); });
    const std::scoped_lock lock(progress->mutex);
    findings = progress->findings;
    if (finished) break;
    findings[progress->current].final = true;
    findings[progress->current].seconds = options.seconds;
  }
  return findings;
}

std::vector<verifier::Warning> warningsInTime(const SharedProgram& program,
                                              const verifier::CheckOptions& options) {
  constexpr double kSeconds = 1;
  const Leash::Clock::time_point end = Leash::after(std::min(kSeconds, options.seconds));
  std::vector<verifier::Warning> warnings = program->warnings();
  const auto unmet = std::make_shared<std::vector<verifier::Warning>>();
  const Leash leash;
  leash.setDue(end);
  if (leash.run([=] { *unmet = program->deeperWarnings(options, end); })) append(warnings, *unmet);
  std::ranges::sort(warnings, {}, &verifier::Warning::offset);
  return warnings;
}

std::string inferredInTime(const SharedProgram& program, const verifier::CheckOptions& options,
                           const std::vector<verifier::Finding>& findings) {
  std::vector<const verifier::Place*> proved;
  for (const verifier::Finding& finding : findings) {
    if (finding.level == Level::Proved) proved.push_back(finding.place);
  }
  const auto text = std::make_shared<std::string>();
  const Leash leash;
  leash.setDue(Leash::after(options.seconds));
  const bool finished = leash.run([=] { *text = program->inferred(options, proved); });
  return finished ? *text : "nothing was inferred in the time\n";
}

Verdict verdictOf(Level level) {
  if (level == Level::Proved) return Verdict::Proved;
  return level == Level::Witnessed ? Verdict::Refuted : Verdict::Unknown;
}

GoalReport reportOn(const verifier::Finding& finding, const Source& source) {
  const Position position = source.positionOf(finding.place->offset);
  GoalReport report{.file = source.name(),
                    .goal = fmt::format("{} in {}, line {}", nameOf(finding.place->kind),
                                        finding.place->owner, position.line),
                    .verdict = verdictOf(finding.level),
                    .seconds = finding.seconds};
  verifier::Finding brief = finding;
  brief.explanation.clear();
  report.reason = nameOf(finding.level);
  report.html =
      "<pre>" +
      escaped(source.diagnostic(finding.place->offset, nameOf(report.verdict), summaryOf(finding)) +
              detailsOf(brief)) +
      "</pre>" + finding.html;
  return report;
}

}  // namespace

ExitStatus runVerify(const VerifyArguments& arguments) {
  return withProgram(
      arguments.path, arguments.overflow, [&](const Source& source, const SharedProgram& program) {
        const verifier::Language& language = languageOf(arguments.path);
        requireOption(language, "--types", arguments.types && !language.infers);
        requireOption(language, "--emit-horn", !arguments.horn.empty() && !language.isMachineLike);
        const auto page = outputAt(arguments.report, {arguments.path});
        const auto sarif = outputAt(arguments.sarif == "-" ? "" : arguments.sarif,
                                    {arguments.path, arguments.report});
        verifier::CheckOptions options = arguments.options;
        options.html = page.has_value();
        options.newContext = newZ3Context;
        options.maxDepth = limitsFor(0).depth;
        const verifier::WitnessCache cache(options.cache, source.name());
        options.suspects = cache.load();
        if (const auto horn =
                outputAt(arguments.horn, {arguments.path, arguments.report, arguments.sarif})) {
          horn->commit(program->hornScript(options));
        }
        for (const auto& [offset, message] : warningsInTime(program, options))
          complain(source.diagnostic(offset, "warning", message));
        const bool quiet = arguments.sarif == "-";
        const auto bulletin = std::make_shared<Bulletin>([=, json = arguments.json](
                                                             const verifier::Finding& finding) {
          if (!quiet)
            print(json ? toJson(finding, source) : toText(finding, source, wantsColour(stdout)));
        });
        const std::vector<verifier::Finding> findings =
            checkInTime(program, options, arguments.onProgress, bulletin);
        bulletin->showTheRest(findings);
        ExitStatus status = ExitStatus::Proved;
        std::array<std::size_t, 4> counts{};
        std::vector<GoalReport> reports;
        std::vector<std::string> calls;
        for (const verifier::Finding& finding : findings) {
          status = worse(status, statusOf(verdictOf(finding.level)));
          ++counts.at(static_cast<std::size_t>(finding.level));
          if (page) reports.push_back(reportOn(finding, source));
          if (finding.witness) calls.push_back(*finding.witness);
        }
        if (!quiet && !arguments.json) {
          print(fmt::format(
              "{}{} proved (1a), {} with a witness (1b), {} proved in part (2a), {} open (2b)\n",
              findings.empty() ? "" : "\n", counts[0], counts[1], counts[2], counts[3]));
          print(program->proviso());
        }
        if (arguments.types) {
          const std::string inferred = inferredInTime(program, options, findings);
          quiet || arguments.json ? complain(inferred) : print("\n" + inferred);
        }
        if (quiet) print(toSarif(findings, source, arguments.version));
        if (sarif) sarif->commit(toSarif(findings, source, arguments.version));
        if (page) page->commit(htmlPage(reports));
        cache.store(calls);
        return status;
      });
}

ExitStatus runCall(const RunArguments& arguments) {
  using End = verifier::Execution::End;
  return withProgram(
      arguments.path, arguments.overflow, [&](const Source& source, const SharedProgram& program) {
        const Source text =
            arguments.call == "-" ? Source::load("-") : Source("<call>", arguments.call);
        verifier::CallResult result;
        try {
          result = program->run(text, limitsFor(arguments.seconds),
                                [](std::string_view part) { print(part); });
        } catch (const InputError& error) {
          complain(text.diagnostic(error));
          return ExitStatus::BadInput;
        }
        if (result.end == End::Returned) {
          print(result.text.empty() ? "" : result.text + "\n");
          return ExitStatus::Proved;
        }
        if (result.end == End::Failed) {
          const verifier::Place& place = result.place;
          print((result.inCall ? text : source)
                    .diagnostic(place.offset, "error", place.failure + ", in " + place.owner));
          print(result.text.empty() ? "" : "  " + result.text + "\n");
          return ExitStatus::Refuted;
        }
        const bool rejected = result.end == End::Rejected;
        complain(
            fmt::format("{}: {}: {}\n", text.name(), rejected ? "error" : "stopped", result.text));
        return rejected ? ExitStatus::BadInput : ExitStatus::Unknown;
      });
}

}  // namespace cinch
