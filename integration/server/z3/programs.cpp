#include "integration/server/z3/programs.h"

#include <sys/wait.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <sstream>

#include "integration/formats/text/output.h"
#include "integration/server/z3/library_shell.h"

namespace cinch {
namespace {

constexpr const char* kMark = "CINCH_CHILD";
constexpr const char* kMarkOfZ3 = "CINCH_CHILD=z3";
constexpr const char* kMarkOfLibrary = "CINCH_CHILD=library";
constexpr const char* kSelf = "/proc/self/exe";
constexpr int kSignalled = 128;

bool canRun(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::is_regular_file(path, ignored) && access(path.c_str(), X_OK) == 0;
}

/// The programs that `name` may stand for, as a shell would look for it.
std::vector<std::string> programsNamed(const std::string& name) {
  if (name.find('/') != std::string::npos)
    return canRun(name) ? std::vector{name} : std::vector<std::string>();
  std::vector<std::string> found;
  const char* path = std::getenv("PATH");
  std::istringstream folders(path == nullptr ? "/usr/local/bin:/usr/bin" : path);
  for (std::string folder; std::getline(folders, folder, ':');) {
    const std::string program = (folder.empty() ? "." : folder) + "/" + name;
    if (canRun(program)) found.push_back(program);
  }
  return found;
}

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
