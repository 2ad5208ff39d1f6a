// A copy of the user's folders in which some files are replaced. All else is a link, so includes
// and project files find what they name.
#pragma once

#include <filesystem>
#include <map>
#include <vector>

namespace cinch::dafny {

class Shadow {
 public:
  /// It covers the smallest folder that holds all `files`, which are absolute.
  Shadow(std::filesystem::path folder, const std::vector<std::filesystem::path>& files);

  void write(const std::filesystem::path& file, const std::string& text) const;
  std::filesystem::path copyOf(const std::filesystem::path& file) const {
    return folder_ / file.lexically_relative(root_);
  }
  std::filesystem::path originalOf(const std::filesystem::path& copy) const {
    return (root_ / copy.lexically_relative(folder_)).lexically_normal();
  }

 private:
  std::filesystem::path folder_;
  std::filesystem::path root_;
};

}  // namespace cinch::dafny
