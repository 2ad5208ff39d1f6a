// The commands of the `cinch` program, apart from how their arguments are parsed.
#pragma once

#include "integration/cli/exit_status.h"
#include "integration/server/solver/settings.h"

namespace cinch {

struct ProveArguments {
  std::vector<std::string> paths;
  Options options;
  std::size_t jobs = 1;
  bool json = false;
  std::string certificate;
  std::string report;
  std::string cache;
  bool verbose = false;
  bool statistics = false;
  // For Dafny's files.
  bool write = false;
  std::string output;
  bool force = false;
  std::vector<std::string> forDafny;
};

struct CheckArguments {
  std::string problem;
  std::string certificate;
  std::string exportFolder;
  Options options;
};

struct SuiteArguments {
  std::string path;
  std::size_t jobs = 1;
  std::optional<double> seconds;
  std::size_t shard = 1;
  std::size_t shards = 1;
  bool json = false;
  std::string output;
  std::string junit;
  std::vector<std::string> merge;
};

ExitStatus runSuite(const SuiteArguments& arguments);
ExitStatus runProve(const ProveArguments& arguments);
bool isForDafny(const std::string& path);
ExitStatus runProveDafny(const ProveArguments& arguments);
ExitStatus runCheck(const CheckArguments& arguments);
ExitStatus runSchemes(const std::string& path, const Options& options);
/// Gives the exit status that Z3 would. Throws `InputError` if the script cannot be read.
int runSmt(const std::string& path, SolverSettings settings);

}  // namespace cinch
