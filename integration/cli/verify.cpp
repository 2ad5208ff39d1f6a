// `cinch verify` and `cinch run`.
#include <fmt/format.h>

#include <filesystem>

#include "integration/cli/bulletin.h"
#include "integration/cli/program_commands.h"
#include "integration/cli/shares.h"
#include "integration/cli/verify_page.h"
#include "integration/cli/workspace.h"
#include "integration/formats/text/output.h"
#include "integration/languages/languages.h"
#include "integration/verifier/driver/baseline.h"
#include "integration/verifier/driver/reports.h"
#include "integration/verifier/driver/warnings.h"
#include "integration/verifier/driver/witness_cache.h"
#include "prover/limits/deep_stack.h"
#include "prover/limits/hard_deadline.h"
#include "prover/smt/context.h"

namespace cinch {
namespace {

using verifier::Level;

/// A level of a program takes several times the stack of one of a term.
std::size_t syntaxLimit() {
  return nestingLimit() / 3;
}

verifier::Limits limitsFor(double seconds) {
  return {.depth = 3 * nestingLimit(), .end = verifier::after(seconds)};
}

void requireOption(const verifier::Language& language, const char* flag, bool misused) {
  if (misused) throw InputError(fmt::format("{} is not for programs in {}", flag, language.name));
}

void load(const std::vector<std::string>& paths, const verifier::Language& language,
          Sources& sources) {
  if (paths.size() == 1 && std::filesystem::is_directory(paths[0])) return;
  for (const std::string& path : paths) {
    try {
      if (paths.size() > 1 && (!language.hasProjects || &languageOf(path) != &language))
        throw InputError("only files of OCaml can be verified together");
      const std::size_t size = sources.add(Source::load(path)).source.text().size();
      if (language.megabytes != 0 && size > language.megabytes << 20) {
        throw InputError(fmt::format("a program in {} may have at most {} MB", language.name,
                                     language.megabytes));
      }
    } catch (const InputError&) {
      sources = Sources(path);
      throw;
    }
  }
}

ExitStatus withProgram(const std::vector<std::string>& paths, verifier::Integers integers,
                       const std::function<ExitStatus(const Sources&, const SharedProgram&)>& use) {
  ExitStatus status = ExitStatus::BadInput;
  withDeepStack([&] {
    Sources sources(paths[0] == "-" ? "<stdin>" : paths[0]);
    try {
      const verifier::Language& language = languageOf(paths[0]);
      load(paths, language, sources);
      requireOption(language, "--overflow",
                    integers == verifier::Integers::Checked && !language.isMachineLike);
      status = use(sources, language.read(sources, {syntaxLimit(), integers}));
    } catch (const InputError& error) {
      complain(sources.diagnostic(error.offset, "error", error.what()));
    }
  });
  return status;
}

/// What is in the baseline is left out of the text. That is known only in the end.
std::vector<verifier::Finding> checkAndPrint(const SharedProgram& program, const Sources& sources,
                                             const verifier::CheckOptions& options,
                                             const VerifyArguments& arguments,
                                             const std::vector<verifier::Warning>& warnings,
                                             const std::optional<verifier::Baseline>& baseline) {
  Bulletin bulletin(
      program->places().size(),
      [&](const verifier::Finding& finding) {
        if (arguments.sarif == "-" || (finding.known && !arguments.json)) return;
        print(arguments.json ? toJson(finding, sources)
                             : toText(finding, sources, wantsColour(stdout)));
      },
      baseline.has_value());
  std::vector<verifier::Finding> findings = checkInShares(
      program, options, arguments.jobs,
      {[&](std::size_t /*index*/, const verifier::Finding& finding) { bulletin.note(finding); },
       [&](std::size_t /*index*/, double /*seconds*/) { arguments.onProgress(); }});
  qualify(findings, warnings);
  if (baseline) baseline->mark(findings, sources);
  bulletin.close(findings);
  for (const verifier::Warning& warning : warnings) {
    if (arguments.json && arguments.sarif != "-" && warning.places.empty())
      print(toJson(warning, sources));
  }
  return findings;
}

/// What `work` gives, or nothing if it overruns. It must own all that it uses.
template <class Work>
std::optional<std::invoke_result_t<Work>> inTime(double seconds, Work work) {
  const auto result = std::make_shared<std::invoke_result_t<Work>>();
  const HardDeadline hardDeadline;
  const bool finished = hardDeadline.run([=] {
    hardDeadline.allowProcessorTime(seconds);
    *result = work();
  });
  return finished ? std::optional(std::move(*result)) : std::nullopt;
}

std::vector<verifier::Warning> warningsInTime(const SharedProgram& program,
                                              const verifier::CheckOptions& options) {
  constexpr double kSeconds = 1;
  const double seconds = std::min(kSeconds, options.seconds);
  std::vector<verifier::Warning> warnings = program->warnings();
  const auto deeper = [=] { return program->deeperWarnings(options, verifier::after(seconds)); };
  if (const auto unmet = inTime(seconds, deeper)) append(warnings, *unmet);
  std::erase_if(warnings, [](const verifier::Warning& warning) { return warning.places.empty(); });
  if (program->places().empty())
    warnings.push_back({0, "there is nothing to check: no place in this program can fail"});
  std::ranges::stable_sort(warnings, {}, &verifier::Warning::offset);
  return warnings;
}

std::string inferredInTime(const SharedProgram& program, const verifier::CheckOptions& options,
                           const std::vector<verifier::Finding>& findings) {
  std::vector<const verifier::Place*> proved;
  for (const verifier::Finding& finding : findings) {
    if (finding.level == Level::Proved) proved.push_back(finding.place);
  }
  return inTime(options.seconds, [=] { return program->inferred(options, proved); })
      .value_or("nothing was inferred in the time\n");
}

std::string summaryOf(const std::vector<verifier::Finding>& findings, bool hasBaseline) {
  const auto count = [&](Level level) {
    return std::ranges::count(findings, level, &verifier::Finding::level);
  };
  const auto known = std::ranges::count(findings, true, &verifier::Finding::known);
  return fmt::format(
      "{}{} proved (1a), {} with a witness (1b), {} proved in part (2a), {} open (2b)\n{}",
      findings.empty() ? "" : "\n", count(Level::Proved), count(Level::Witnessed),
      count(Level::Bounded), count(Level::Open),
      hasBaseline
          ? fmt::format("of those that are not proved, {} are new and {} are in the baseline\n",
                        std::ssize(findings) - count(Level::Proved) - known, known)
          : "");
}

ExitStatus verify(const VerifyArguments& arguments,
                  const std::optional<verifier::Baseline>& baseline, const Sources& sources,
                  const SharedProgram& program) {
  const verifier::Language& language = languageOf(arguments.paths[0]);
  requireOption(language, "--types", arguments.types && !language.infers);
  const bool quiet = arguments.sarif == "-";
  std::vector<std::string> taken{arguments.baseline};
  for (const Sources::File& file : sources.files()) taken.push_back(file.source.name());
  const auto page = outputAt(arguments.report, taken);
  taken.push_back(arguments.report);
  const auto sarif = outputAt(quiet ? "" : arguments.sarif, taken);
  taken.push_back(arguments.sarif);
  verifier::CheckOptions options = arguments.options;
  options.html = page.has_value();
  options.newContext = newZ3Context;
  options.maxDepth = limitsFor(0).depth;
  const verifier::WitnessCache cache(options.cache, sources.name());
  options.suspects = cache.load();
  if (const auto horn = outputAt(arguments.horn, taken)) horn->commit(program->hornScript(options));
  const std::vector<verifier::Warning> warnings = warningsInTime(program, options);
  for (const verifier::Warning& warning : warnings)
    complain(sources.diagnostic(warning.offset, "warning", warning.message));
  const std::vector<verifier::Finding> findings =
      checkAndPrint(program, sources, options, arguments, warnings, baseline);
  ExitStatus status = ExitStatus::Proved;
  std::vector<std::string> calls;
  for (const verifier::Finding& finding : findings) {
    if (!finding.known) status = worse(status, statusOf(verdictOf(finding.level)));
    if (finding.witness) calls.push_back(*finding.witness);
  }
  if (!quiet && !arguments.json)
    print(summaryOf(findings, baseline.has_value()) + program->proviso());
  if (arguments.types) {
    const std::string inferred = inferredInTime(program, options, findings);
    quiet || arguments.json ? complain(inferred) : print("\n" + inferred);
  }
  if (quiet) print(toSarif(findings, warnings, sources, arguments.version));
  if (sarif) sarif->commit(toSarif(findings, warnings, sources, arguments.version));
  if (page) page->commit(pageFor(findings, sources));
  cache.store(calls);
  return status;
}

}  // namespace

ExitStatus runVerify(const VerifyArguments& arguments) {
  std::optional<verifier::Baseline> baseline;
  const auto readBaseline = [&](const Source& lines) {
    baseline.emplace(lines);
    return ExitStatus::Proved;
  };
  if (!arguments.baseline.empty() &&
      withSource(arguments.baseline, readBaseline) != ExitStatus::Proved)
    return ExitStatus::BadInput;
  return withProgram(arguments.paths, arguments.integers,
                     [&](const Sources& sources, const SharedProgram& program) {
                       return verify(arguments, baseline, sources, program);
                     });
}

ExitStatus runCall(const RunArguments& arguments) {
  using End = verifier::Execution::End;
  return withProgram(
      {arguments.path}, arguments.integers,
      [&](const Sources& sources, const SharedProgram& program) {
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
          print((result.inCall ? Sources(text) : sources)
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
