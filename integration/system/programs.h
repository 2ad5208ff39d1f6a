// Finding and running the user's own tools, and keeping what is built for them.
#pragma once

#include <filesystem>
#include <functional>

#include "integration/system/child_process.h"

namespace cinch {

/// The programs that `name` may stand for, as a shell would look for it.
std::vector<std::string> programsNamed(const std::string& name);

struct Output {
  bool succeeded = false;
  /// Its standard output.
  std::string text;
};

/// Runs it to its end, with no input.
Output outputOf(const Launch& launch);

/// As they are, with nothing decoded.
std::string bytesOf(const std::filesystem::path& path);

/// A new folder, which is removed with all in it.
class ScratchFolder {
 public:
  explicit ScratchFolder(
      const std::filesystem::path& parent = std::filesystem::temp_directory_path());
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  std::filesystem::path path;
};

/// The file `name` in the user's cache, under `key`. If it is not there, `build` gets an empty
/// folder and the path in it to write.
std::filesystem::path keptProduct(
    std::string_view key, const std::string& name,
    const std::function<void(const std::filesystem::path& work,
                             const std::filesystem::path& product)>& build);

}  // namespace cinch
