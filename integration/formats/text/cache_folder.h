// A folder in which results are kept from one run to the next, each in a file named for its key.
#pragma once

#include <filesystem>
#include <string>

namespace cinch {

class CacheFolder {
 public:
  /// Makes the folder, or throws `OutputError`. One that is there may be read-only.
  explicit CacheFolder(const std::string& folder);

  std::filesystem::path pathFor(std::string_view key, std::string_view extension) const;

 private:
  std::filesystem::path folder_;
};

}  // namespace cinch
