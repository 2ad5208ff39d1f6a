#include "integration/server/z3/programs.h"

#include <sys/wait.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>

#include "integration/formats/text/output.h"
#include "integration/server/z3/library_shell.h"
#include "integration/system/programs.h"

namespace cinch {
namespace {

constexpr const char* kMark = "CINCH_CHILD";
constexpr const char* kMarkOfZ3 = "CINCH_CHILD=z3";
constexpr const char* kMarkOfLibrary = "CINCH_CHILD=library";
constexpr const char* kSelf = "/proc/self/exe";
constexpr int kSignalled = 128;

}  // namespace

std::vector<Launch> z3Programs(const std::vector<std::string>& arguments) {
  std::vector<std::string> programs;
  if (const char* named = std::getenv("CINCH_Z3"); named != nullptr && *named != '\0') {
    programs = programsNamed(named);
    if (programs.empty())
      complain(std::string("cinch: warning: CINCH_Z3 names ") + named + ", which cannot be run\n");
  }
  for (const std::string& program : programsNamed("z3")) programs.push_back(program);
  std::vector<Launch> launches;
  for (const std::string& program : programs) {
    std::error_code ignored;
    if (!std::filesystem::equivalent(program, kSelf, ignored))
      launches.push_back({program, arguments, kMarkOfZ3});
  }
  launches.push_back({kSelf, arguments, kMarkOfLibrary});
  return launches;
}

bool declined(int status) {
  return WIFEXITED(status) && WEXITSTATUS(status) == kCannotRun;
}

int runZ3(const std::vector<std::string>& arguments, std::string* output) {
  int status = 0;
  for (const Launch& launch : z3Programs(arguments)) {
    ChildProcess child(launch, output != nullptr);
    child.closeInput();
    while (!child.outputEnded()) child.exchange(ChildProcess::Clock::time_point::max());
    status = child.wait();
    if (output != nullptr) *output = child.output();
    if (!declined(status)) break;
  }
  return WIFEXITED(status) ? WEXITSTATUS(status) : kSignalled + WTERMSIG(status);
}

std::optional<int> actAsChild(std::span<char*> arguments) {
  const char* part = std::getenv(kMark);
  if (part == nullptr) return std::nullopt;
  return std::string_view(part) == "library" ? serveLibrary({arguments.begin(), arguments.end()})
                                             : kCannotRun;
}

}  // namespace cinch
