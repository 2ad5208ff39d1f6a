// The options of a solver that Cinch has to know of too.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace cinch {

struct SolverSettings {
  /// Whether the client takes Cinch for Z3.
  bool posesAsZ3 = false;
  std::vector<std::string> z3Arguments;

  /// For each check. With none, Z3 has no limit, and induction has `secondsForInduction`.
  std::optional<double> seconds;
  /// So that the reply comes within ten.
  double secondsForInduction = 9.7;
  /// How long past the limit Z3 may run before it is killed.
  double grace = 1;
  /// What a goal that tests cannot run gets, once Z3 has given up.
  double patience = 2;
  /// In Z3's resource units, which are about the prover's steps.
  std::optional<std::int64_t> steps;

  bool printSuccess = false;
  bool globalDeclarations = false;
  bool modelsAfterSat = false;
  bool modelsInOldFormat = false;

  /// Takes note of an option, written as in `set-option` or on Z3's command line. Returns whether
  /// it is Cinch's own, of which Z3 knows nothing.
  bool set(std::string name, const std::string& value);
};

}  // namespace cinch
