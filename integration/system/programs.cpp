#include "integration/system/programs.h"

#include <sys/stat.h>
#include <unistd.h>

#include <cstdlib>
#include <fstream>
#include <sstream>

#include "integration/formats/text/cache_folder.h"

namespace cinch {
namespace {

namespace fs = std::filesystem;

bool canRun(const std::string& path) {
  std::error_code ignored;
  return fs::is_regular_file(path, ignored) && access(path.c_str(), X_OK) == 0;
}

/// What is kept there gets run, so nobody else may have made it or be able to write to it.
fs::path privateTemporaryFolder() {
  fs::path folder = fs::temp_directory_path() / ("cinch-cache-" + std::to_string(geteuid()));
  mkdir(folder.c_str(), S_IRWXU);
  struct stat status{};
  if (lstat(folder.c_str(), &status) != 0 || !S_ISDIR(status.st_mode) ||
      status.st_uid != geteuid() || (status.st_mode & (S_IWGRP | S_IWOTH)) != 0) {
    throw std::runtime_error(
        "set XDG_CACHE_HOME to a folder of your own, where Cinch may keep what it builds");
  }
  return folder;
}

/// A user in a container often has no home to write to.
fs::path cacheOfTheUser() {
  const char* named = std::getenv("XDG_CACHE_HOME");
  if (named != nullptr && *named != '\0') return fs::path(named) / "cinch";
  const char* home = std::getenv("HOME");
  if (home == nullptr) return privateTemporaryFolder();
  const fs::path folder = fs::path(home) / ".cache" / "cinch";
  std::error_code ignored;
  fs::create_directories(folder, ignored);
  return access(folder.c_str(), W_OK) == 0 ? folder : privateTemporaryFolder();
}

}  // namespace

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

Output outputOf(const Launch& launch) {
  ChildProcess child(launch);
  child.closeInput();
  while (!child.outputEnded()) child.exchange(ChildProcess::Clock::time_point::max());
  return {child.wait() == 0, child.output()};
}

std::string bytesOf(const std::filesystem::path& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

ScratchFolder::ScratchFolder(const fs::path& parent) {
  std::string pattern = fs::absolute(parent) / "cinch-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr)
    throw std::system_error(errno, std::generic_category(),
                            "cannot make a folder in " + parent.string());
  path = pattern;
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  fs::remove_all(path, ignored);
}

fs::path keptProduct(std::string_view key, const std::string& name,
                     const std::function<void(const fs::path&, const fs::path&)>& build) {
  const fs::path folder = CacheFolder(cacheOfTheUser()).pathFor(key, "");
  if (fs::exists(folder / name)) return folder / name;
  const ScratchFolder work(folder.parent_path());
  build(work.path, work.path / name);
  fs::create_directories(folder);
  fs::rename(work.path / name, folder / name);
  return folder / name;
}

}  // namespace cinch
