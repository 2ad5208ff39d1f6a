// A folder of its own in which a test runs the programs as a user would.
#pragma once

#include <gmock/gmock.h>

#include <filesystem>
#include <string>

namespace cinch {

struct Finished {
  int status;
  std::string out;
  std::string err;
};

std::string contentsOf(const std::filesystem::path& path);

class Sandbox : public testing::Test {
 protected:
  Sandbox();
  ~Sandbox() override;

  void write(const std::string& name, const std::string& bytes) const;
  std::string read(const std::string& name) const { return contentsOf(folder_ / name); }
  /// A shell command. The programs are on the path, `proofs` is the project's folder of that
  /// name, and `$SOURCE` and `$BUILD` are set.
  Finished run(const std::string& command) const;
  bool has(const std::string& program) const { return run("command -v " + program).status == 0; }
  bool hasDafny() const { return run("dafny --version").out.starts_with("4."); }

 private:
  std::filesystem::path folder_;
};

}  // namespace cinch
