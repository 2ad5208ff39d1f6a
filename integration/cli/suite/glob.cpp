#include "integration/cli/suite/glob.h"

#include <fnmatch.h>

#include "integration/languages/languages.h"

namespace cinch {
namespace {

namespace fs = std::filesystem;

class Expander {
 public:
  Expander(const fs::path& folder, const fs::path& pattern)
      : folder_(folder), parts_(pattern.begin(), pattern.end()) {}

  std::vector<std::string> run() {
    expand({}, 0);
    return std::move(found_);
  }

 private:
  /// Without the hidden ones, unless `pattern` asks for them.
  std::vector<fs::path> childrenOf(const fs::path& path, const char* pattern) const {
    std::vector<fs::path> children;
    std::error_code error;
    for (fs::directory_iterator entry(folder_ / path, error), end; !error && entry != end;
         entry.increment(error)) {
      if (fnmatch(pattern, entry->path().filename().c_str(), FNM_PERIOD) == 0) {
        children.push_back(path / entry->path().filename());
      }
    }
    return children;
  }

  /// A link is not followed, for it may lead in a circle.
  bool isPlainFolder(const fs::path& path) const {
    std::error_code ignored;
    return fs::is_directory(fs::symlink_status(folder_ / path, ignored));
  }

  void addProblemsIn(const fs::path& path) {
    for (const fs::path& child : childrenOf(path, "*")) {
      if (isPlainFolder(child)) {
        addProblemsIn(child);
      } else if (child.extension() == ".smt2" || findLanguage(child.native()) != nullptr) {
        found_.push_back(child.lexically_normal());
      }
    }
  }

  void expand(const fs::path& path, std::size_t next) {
    std::error_code ignored;
    if (next == parts_.size()) {
      if (fs::is_directory(folder_ / path, ignored)) return addProblemsIn(path);
      found_.push_back(path.lexically_normal());
    } else if (parts_[next] == "**") {
      expand(path, next + 1);
      for (const fs::path& child : childrenOf(path, "*")) {
        if (isPlainFolder(child)) expand(child, next);
      }
    } else if (fs::exists(folder_ / path / parts_[next], ignored)) {
      expand(path / parts_[next], next + 1);
    } else {
      for (const fs::path& child : childrenOf(path, parts_[next].c_str())) expand(child, next + 1);
    }
  }

  const fs::path& folder_;
  std::vector<fs::path> parts_;
  std::vector<std::string> found_;
};

}  // namespace

std::vector<std::string> expandGlob(const fs::path& folder, const std::string& pattern) {
  return pattern.empty() ? std::vector<std::string>() : Expander(folder, pattern).run();
}

}  // namespace cinch
