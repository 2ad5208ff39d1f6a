#include <unistd.h>

#include <fstream>
#include <sstream>

#include "integration/cli/commands.h"
#include "integration/solver/dialogue.h"

namespace cinch {
namespace {

/// Z3 gets the bytes as they are, unless they are in an encoding that it cannot read.
std::string scriptIn(const std::string& path) {
  std::error_code ignored;
  const Source source = Source::load(path);
  if (source.guesses().empty() || !std::filesystem::is_regular_file(path, ignored))
    return source.text();
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

}  // namespace

int runSmt(const std::string& path, SolverSettings settings) {
  int status = 0;
  withDeepStack([&] {
    // The process ends next, and freeing the prover's memory would only delay that.
    static auto* const dialogue = new Dialogue(std::move(settings));
    CommandStream input = path == "-" ? CommandStream(STDIN_FILENO) : CommandStream(scriptIn(path));
    status = dialogue->serve(input);
  });
  return status;
}

}  // namespace cinch
