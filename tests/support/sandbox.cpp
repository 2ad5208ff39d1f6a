#include "tests/support/sandbox.h"

#include <sys/wait.h>

#include <cstdlib>
#include <fstream>

namespace cinch {

namespace fs = std::filesystem;

std::string contentsOf(const fs::path& path) {
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

Sandbox::Sandbox() {
  std::string pattern = fs::temp_directory_path() / "cinch-test-XXXXXX";
  folder_ = mkdtemp(pattern.data());
  fs::create_directory_symlink(CINCH_SOURCE_DIR "/proofs", folder_ / "proofs");
}

Sandbox::~Sandbox() {
  std::error_code ignored;
  fs::remove_all(folder_, ignored);
}

void Sandbox::write(const std::string& name, const std::string& bytes) const {
  std::ofstream(folder_ / name, std::ios::binary) << bytes;
}

Finished Sandbox::run(const std::string& command) const {
  write(".command", "SOURCE='" CINCH_SOURCE_DIR "' BUILD='" CINCH_BUILD_DIR
                    "'\nPATH=\"$BUILD/bin:$BUILD/tools/dafny-4:$PATH:$BUILD/tools/lean-4/bin\"\n" +
                        command + "\n");
  const std::string line = "cd '" + folder_.string() + "' && bash .command </dev/null >.out 2>.err";
  const int status = std::system(line.c_str());
  return {WEXITSTATUS(status), read(".out"), read(".err")};
}

}  // namespace cinch
