// `cinch prove`, on Dafny's files.
#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <fstream>

#include "integration/cli/commands.h"
#include "integration/formats/report/goal_report.h"
#include "integration/formats/text/encoding.h"
#include "integration/formats/text/output.h"
#include "integration/hosts/dafny/session.h"
#include "integration/system/programs.h"
#include "prover/limits/deep_stack.h"

namespace cinch {
namespace {

namespace fs = std::filesystem;

/// As the user would name it from here.
std::string shownPath(const fs::path& path) {
  const fs::path near = path.lexically_relative(fs::current_path());
  return asUtf8(near.empty() || *near.begin() == ".." ? path.string() : near.string());
}

std::string jsonOf(const dafny::MemberReport& member) {
  nlohmann::ordered_json line{{"file", shownPath(member.file)},
                              {"line", member.position.line},
                              {"kind", member.kind},
                              {"goal", member.name},
                              {"verdict", nameOf(member.verdict)},
                              {"seconds", std::round(member.seconds * 1000) / 1000}};
  if (member.verdict == Verdict::Proved) line["added"] = member.linesAdded;
  if (member.verdict == Verdict::Refuted) line["counterexample"] = member.call;
  if (member.verdict != Verdict::Proved)
    line.update(
        {{"reason", member.reason}, {"clause", member.clause}, {"clause_line", member.line}});
  for (const auto& [callee, clause] : member.missing) line["missing"][callee] = clause;
  if (!member.unread.empty()) line["unread"] = member.unread;
  return line.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace) + "\n";
}

std::string describe(const dafny::MemberReport& member) {
  std::string text = fmt::format("{}:{}: {} {}: {}", shownPath(member.file), member.position.line,
                                 member.kind, member.name, nameOf(member.verdict));
  if (member.verdict == Verdict::Proved)
    return text + fmt::format(" in {:.1f} s, with {} more line{}\n", member.seconds,
                              member.linesAdded, member.linesAdded == 1 ? "" : "s");
  text += member.call.empty() ? "\n" : "\n  " + member.call + "\n";
  text += fmt::format("  line {}: {}\n", member.line, member.reason);
  if (!member.clause.empty()) text += "    " + asUtf8(member.clause) + "\n";
  for (const auto& [callee, clause] : member.missing)
    text += fmt::format("  {} would have to ensure: {}\n", callee, clause);
  if (!member.unread.empty())
    text += fmt::format("  Cinch has no model of: {}\n", fmt::join(member.unread, "; "));
  return text;
}

std::string diffOf(const dafny::ChangedFile& change) {
  const std::vector<std::string> programs = programsNamed("diff");
  if (programs.empty())
    throw dafny::ToolError("there is no `diff` on the path; use --write or --output");
  const ScratchFolder scratch;
  AtomicFile(scratch.path / "before").commit(change.before);
  AtomicFile(scratch.path / "after").commit(change.after);
  const std::string label = shownPath(change.path);
  return outputOf({programs[0],
                   {"-u", "--text", "--label", label, "--label", label, scratch.path / "before",
                    scratch.path / "after"}})
      .text;
}

void requireFree(const ProveArguments& arguments) {
  std::error_code ignored;
  if (!arguments.output.empty() && !arguments.force &&
      fs::is_regular_file(arguments.output, ignored))
    throw OutputError(arguments.output + " is there already; --force replaces it");
}

/// Returns where the proofs now are, in words.
std::string deliver(const ProveArguments& arguments, const std::vector<dafny::ChangedFile>& changes,
                    const std::optional<AtomicFile>& copy) {
  if (copy) {
    requireFree(arguments);
    const auto own = std::ranges::find_if(changes, [&](const dafny::ChangedFile& change) {
      return fs::equivalent(change.path, arguments.paths[0]);
    });
    if (changes.size() > (own == changes.end() ? 0U : 1U))
      throw OutputError("the proofs are for other files too, so use --write");
    copy->commit(own == changes.end() ? bytesOf(arguments.paths[0]) : own->after);
    return fmt::format("{} has the proofs, and {} is not changed", arguments.output,
                       arguments.paths[0]);
  }
  std::vector<AtomicFile> files;
  std::vector<std::string> names;
  for (const dafny::ChangedFile& change : changes) {
    names.push_back(shownPath(change.path));
    if (arguments.write) files.emplace_back(change.path);
    if (arguments.write && bytesOf(change.path) != change.before)
      throw OutputError(names.back() + " has changed meanwhile, so nothing is written");
  }
  for (std::size_t i = 0; i < files.size(); ++i) files[i].commit(changes[i].after);
  const std::string list = fmt::format("{}", fmt::join(names, ", "));
  return arguments.write ? "the proofs are now in " + list
                         : "the proofs are not in " + list + " yet; --write adds them";
}

}  // namespace

bool isForDafny(const std::string& path) {
  return path.ends_with(".dfy") || path.ends_with(".toml");
}

ExitStatus runProveDafny(const ProveArguments& arguments) {
  for (const std::string& path : arguments.paths) {
    if (!isForDafny(path))
      throw InputError(path + " is not for Dafny, so give it a run of its own");
    if (!std::ifstream(path) || fs::is_directory(path)) throw InputError(path + ": cannot be read");
  }
  if (!arguments.output.empty() &&
      (arguments.paths.size() > 1 || !arguments.paths[0].ends_with(".dfy")))
    throw InputError("--output takes one .dfy file; use --write for more");
  requireFree(arguments);
  const std::optional<AtomicFile> copy = outputAt(arguments.output, arguments.paths);
  dafny::SessionReport report;
  withDeepStack([&] {
    report = dafny::prove(
        {arguments.paths, arguments.forDafny, arguments.options.seconds, arguments.options.seed},
        showStatus);
  });
  showStatus("");
  if (!report.rejection.empty()) {
    complain(report.rejection);
    return ExitStatus::BadInput;
  }
  ExitStatus status = report.verified ? ExitStatus::Proved : ExitStatus::Unknown;
  for (const dafny::MemberReport& member : report.members) {
    status = worse(status, statusOf(member.verdict));
    if (arguments.json) print(jsonOf(member));
    if (!arguments.json && (member.verdict != Verdict::Proved || member.linesAdded > 0))
      print(describe(member));
  }
  complain(report.otherErrors);
  for (const dafny::ChangedFile& change : arguments.json || arguments.write || copy
                                              ? std::vector<dafny::ChangedFile>()
                                              : report.changes)
    print("\n" + diffOf(change));
  const std::string where = deliver(arguments, report.changes, copy);
  const auto open = std::ranges::count_if(report.members, [](const dafny::MemberReport& member) {
    return member.verdict != Verdict::Proved;
  });
  std::string last =
      status == ExitStatus::Proved ? "Dafny verifies all of it"
      : open == 0                  ? "Dafny still has errors"
                  : fmt::format("{} member{} not verified", open, open == 1 ? " is" : "s are");
  last += !report.changes.empty()        ? ": " + where
          : status == ExitStatus::Proved ? " as it stands"
                                         : ", and nothing is added";
  if (!arguments.json) print((report.changes.empty() && open == 0 ? "" : "\n") + last + "\n");
  return status;
}

}  // namespace cinch
