// The commands of the `cinch` program, apart from how their arguments are parsed.
#pragma once

#include "integration/cli/exit_status.h"

namespace cinch {

struct ProveArguments {
  std::vector<std::string> paths;
  Options options;
  std::size_t jobs = 1;
  bool json = false;
};

ExitStatus runProve(const ProveArguments& arguments);
ExitStatus runSchemes(const std::string& path, const Options& options);

}  // namespace cinch
