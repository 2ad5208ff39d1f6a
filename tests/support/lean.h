// A sandbox for tests that need Lean 4.
#pragma once

#include "tests/support/sandbox.h"

namespace cinch {

class Lean : public Sandbox {
 protected:
  void SetUp() override {
    if (!has("lake")) GTEST_SKIP() << "Lean 4 is not installed";
    // The tests share one build of the package.
    const Finished built = run(
        R"(cd "$BUILD" && flock lean.lock sh -c 'mkdir -p lean && cp -ru share/cinch/lean/. lean && lake -d lean build')");
    ASSERT_EQ(built.status, 0) << built.out << built.err;
  }

  /// What Lean prints for `file`. `settings` go before the command.
  std::string check(const std::string& file, const std::string& settings = "") const {
    return run(R"(LEAN_PATH="$BUILD/lean/.lake/build/lib/lean" )" + settings + " lean " + file).out;
  }
  /// The same for a file that imports Cinch and goes on with `text`.
  std::string checkText(const std::string& text, const std::string& settings = "") const {
    write("a.lean", "import Cinch\n" + text);
    return check("a.lean", settings);
  }
};

}  // namespace cinch
