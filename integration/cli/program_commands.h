// The commands for programs, apart from how their arguments are parsed.
#pragma once

#include "integration/cli/exit_status.h"
#include "integration/verifier/driver/subject.h"

namespace cinch {

struct VerifyArguments {
  std::vector<std::string> paths;
  verifier::CheckOptions options;
  bool json = false;
  /// A path, or `-` for standard output.
  std::string sarif;
  std::string report;
  /// A path with the JSON of an earlier check.
  std::string baseline;
  std::string version;
  verifier::Integers integers = verifier::Integers::Wrap;
  bool types = false;
  /// A path for the program's Horn clauses.
  std::string horn;
  std::size_t jobs = 1;
  /// Called, on any thread, whenever work on a place begins.
  std::function<void()> onProgress = [] {};
};

struct RunArguments {
  std::string path;
  /// Its text, or `-` for standard input.
  std::string call;
  double seconds = 10;
  verifier::Integers integers = verifier::Integers::Wrap;
};

ExitStatus runVerify(const VerifyArguments& arguments);
ExitStatus runCall(const RunArguments& arguments);

}  // namespace cinch
