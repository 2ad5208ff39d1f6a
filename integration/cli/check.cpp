// `cinch check`.
#include <fmt/format.h>

#include <filesystem>

#include "integration/cli/commands.h"
#include "integration/cli/workspace.h"
#include "integration/formats/certificate/certificate.h"
#include "integration/formats/report/goal_report.h"
#include "integration/formats/text/output.h"
#include "integration/formats/text/output_kind.h"
#include "prover/theorems/derivation.h"

namespace cinch {
namespace {

/// Writes each of the solver's queries in a proof as a script. Returns how many there are.
std::size_t exportLeaves(const Theorem& theorem, Solver& solver,
                         const std::filesystem::path& folder, std::size_t goal) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) {
    throw OutputError(
        fmt::format("cannot make the folder {}: {}", folder.string(), error.message()));
  }
  std::size_t count = 0;
  for (const Theorem& step : derivationOf(theorem)) {
    const auto* concluded = std::get_if<Concluded>(&step.step().rule);
    if (concluded == nullptr) continue;
    const std::string path = folder / fmt::format("goal{}-leaf{:04}.smt2", goal, ++count);
    requireReplaceable(path, OutputKind::Query);
    AtomicFile(path).commit(
        "(set-info :status unsat)\n" +
        solver.script(refutationOf(step.formula(), concluded->instances), concluded->opaque));
  }
  return count;
}

/// A certificate for several files can have several entries of one name. One must check.
Outcome checkGoal(const Goal& goal, const std::vector<SExpr>& entries, Workspace& workspace) {
  std::optional<InputError> failure;
  for (const SExpr& entry : entries) {
    try {
      if (isEntryFor(entry, goal.name)) {
        return checkEntry(entry, goal, workspace.script.formulas(), workspace.prover);
      }
    } catch (const InputError& error) {
      if (!failure) failure = error;
    }
  }
  throw failure.value_or(InputError("the certificate has nothing for it"));
}

}  // namespace

ExitStatus runCheck(const CheckArguments& arguments) {
  return withWorkspace(arguments.problem, arguments.options, [&](Workspace& workspace) {
    const std::vector<Goal>& goals = workspace.script.goals();
    if (goals.empty()) throw InputError("it has no conjecture");
    return withSource(arguments.certificate, [&](const Source& certificate) {
      const std::vector<SExpr> entries = parseCertificate(certificate.text());
      ExitStatus status = ExitStatus::Proved;
      for (std::size_t i = 0; i < goals.size(); ++i) {
        try {
          const Outcome outcome = checkGoal(goals[i], entries, workspace);
          const GoalReport report = verdictReportOn(goals[i], outcome);
          print(fmt::format("{}: {}: checked, {}\n", arguments.problem, goals[i].name,
                            nameOf(report.verdict, report.horn)));
          if (!outcome.theorem || arguments.exportFolder.empty()) continue;
          print(fmt::format(
              "  wrote {} queries to {}\n",
              exportLeaves(*outcome.theorem, workspace.solver, arguments.exportFolder, i + 1),
              arguments.exportFolder));
        } catch (const InputError& error) {
          complain(certificate.diagnostic(error.offset, "rejected",
                                          goals[i].name + ": " + error.what()));
          status = ExitStatus::Refuted;
        }
      }
      return status;
    });
  });
}

}  // namespace cinch
