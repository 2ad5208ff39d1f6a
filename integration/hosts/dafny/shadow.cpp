#include "integration/hosts/dafny/shadow.h"

#include <fstream>

namespace cinch::dafny {

namespace fs = std::filesystem;

Shadow::Shadow(fs::path folder, const std::vector<fs::path>& files)
    : folder_(std::move(folder)), root_(files.front().parent_path()) {
  for (const fs::path& file : files) {
    while (*file.lexically_relative(root_).begin() == "..") root_ = root_.parent_path();
  }
  fs::create_directory_symlink(root_, folder_);
}

void Shadow::write(const fs::path& file, const std::string& text) const {
  fs::path copy = folder_;
  // Each link on the way becomes a folder of links, so nothing is ever written through one.
  for (const fs::path& step : file.lexically_relative(root_)) {
    if (fs::is_symlink(copy)) {
      const fs::path real = fs::read_symlink(copy);
      fs::remove(copy);
      fs::create_directory(copy);
      for (const auto& entry : fs::directory_iterator(real))
        fs::create_symlink(entry.path(), copy / entry.path().filename());
    }
    copy /= step;
  }
  fs::remove(copy);
  std::ofstream stream(copy, std::ios::binary);
  if (!(stream << text << std::flush)) throw std::runtime_error("cannot write " + copy.string());
}

}  // namespace cinch::dafny
