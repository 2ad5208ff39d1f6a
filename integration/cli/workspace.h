#pragma once

#include <set>

#include "integration/cli/exit_status.h"
#include "integration/formats/smtlib/script.h"
#include "prover/prover.h"

namespace cinch {

/// One file, read and ready to be decided. It belongs to one thread.
struct Workspace {
  /// Throws `InputError`.
  Workspace(const Source& source, const Options& options)
      : name(source.name()),
        script(source.text(), bank, solver),
        prover(bank, solver, script.definitions(), options) {}

  std::string name;
  /// The goals that this workspace has proved, or has checked another's proof of.
  std::set<std::size_t> settled;
  TermBank bank;
  Solver solver{bank};
  Script script;
  Prover prover;
};

/// Loads a file for `use`. An `InputError` from either is reported as one in that file.
ExitStatus withSource(const std::string& path, const std::function<ExitStatus(const Source&)>& use);
/// The same for a script, on a deep stack. If that crashes, the status is `Unknown`.
ExitStatus withWorkspace(const std::string& path, const Options& options,
                         const std::function<ExitStatus(Workspace&)>& use);

}  // namespace cinch
