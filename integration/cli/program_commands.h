// The commands for programs, apart from how their arguments are parsed.
#pragma once

#include "integration/cli/exit_status.h"
#include "integration/verifier/checking/checker.h"

namespace cinch {

struct VerifyArguments {
  std::string path;
  verifier::CheckOptions options;
  bool json = false;
  /// A path, or `-` for standard output.
  std::string sarif;
  std::string report;
  std::string version;
  /// Called, on any thread, whenever work on a place begins.
  std::function<void()> onProgress = [] {};
};

ExitStatus runVerify(const VerifyArguments& arguments);
/// `call` is its text, or `-` for standard input.
ExitStatus runCall(const std::string& path, const std::string& call, double seconds);

}  // namespace cinch
