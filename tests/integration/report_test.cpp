#include "tests/support/sandbox.h"

namespace cinch {
namespace {

using testing::HasSubstr;
using testing::Not;

class Report : public Sandbox {
 protected:
  void SetUp() override {
    write("odd.smt2", R"((declare-const |<script>alert(1)</script>| Int)
      (prove (! (> |<script>alert(1)</script>| 0) :named |"><img src=x>|)))");
    ASSERT_EQ(run("cinch prove --report r.html proofs/lists/reverse.smt2 odd.smt2").status, 1);
  }
};

TEST_F(Report, LoadsNothingAndKeepsSymbolsAsText) {
  for (const char* active : {"<script", "<img", "<link", "http:", "https:", "url(http"}) {
    EXPECT_THAT(read("r.html"), Not(HasSubstr(active)));
  }
  EXPECT_THAT(read("r.html"), HasSubstr("&#60;script&#62;"));
}

TEST_F(Report, ChromiumShowsFoldingProofsAndGraphs) {
  if (!has("chromium")) GTEST_SKIP() << "Chromium is not installed";
  const std::string page =
      run("chromium --headless --no-sandbox --disable-gpu --disable-background-networking "
          "--user-data-dir=profile --dump-dom r.html")
          .out;
  EXPECT_THAT(page, HasSubstr("<details"));
  EXPECT_THAT(page, HasSubstr("<svg"));
  EXPECT_THAT(page, Not(HasSubstr("<img")));
}

}  // namespace
}  // namespace cinch
