#include "tests/support/sandbox.h"

namespace cinch {
namespace {

using testing::HasSubstr;

class Package : public Sandbox {
 protected:
  void SetUp() override {
    if (CINCH_SANITIZED) GTEST_SKIP() << "a sanitized library needs a sanitized caller";
  }

  void install() const {
    ASSERT_EQ(run(R"(cmake --install "$BUILD" --prefix "$PWD/usr")").status, 0);
  }

  void expectTheExampleToWork(const std::string& options) const {
    const Finished result =
        run(R"(cp -r "$SOURCE/examples/verifier" . && cmake -S verifier -B b )" + options +
            " >&2 && cmake --build b --parallel $(nproc) --target verifier >&2 && b/verifier");
    EXPECT_THAT(result.out, HasSubstr("associativity holds\ncommutativity fails:")) << result.err;
    EXPECT_THAT(result.out, HasSubstr("(define-fun a () Ints"));
  }
};

TEST_F(Package, TheExampleBuildsAgainstTheInstalledOne) {
  install();
  expectTheExampleToWork(R"(-DCMAKE_PREFIX_PATH="$PWD/usr")");
  EXPECT_EQ(
      run(R"(test -f usr/share/man/man1/cinch.1 && usr/bin/cinch-z3 -version && grep "$PWD/usr/bin/cinch" usr/share/cinch/why3.conf)")
          .status,
      0);
}

TEST_F(Package, EachInstalledProgramAndPreludeWorksOutsideTheCheckout) {
  install();
  write("a.ml", "let main n = assert (List.length [n] = 1)");
  EXPECT_EQ(run("usr/bin/cinch verify a.ml").status, 0);
  EXPECT_EQ(
      run(R"(diff -r usr/share/cinch/lean/Cinch "$SOURCE/integration/hosts/lean/Cinch")").status,
      0);
  if (hasDafny()) {
    write(
        "a.dfy",
        "method M(n: nat) returns (i: int) ensures i == n { i := 0; while i < n { i := i + 1; } }");
    EXPECT_EQ(run("XDG_CACHE_HOME=$PWD/cache usr/bin/cinch prove a.dfy").status, 0);
  }
  if (!has("why3")) GTEST_SKIP() << "Why3 is not installed";
  write("a.mlw", "module A use bv.BV8 goal g: forall x. add x zeros = x end");
  EXPECT_THAT(run("why3 --extra-config usr/share/cinch/why3.conf prove -P cinch a.mlw").out,
              HasSubstr("Valid"));
}

// It builds the library a second time, so only `soak` runs it.
TEST_F(Package, DISABLED_TheExampleBuildsThroughFetchContentWithoutTheTests) {
  if (run(R"(git -C "$SOURCE" rev-parse)").status != 0) GTEST_SKIP() << "this is no git checkout";
  run(R"(git init -q --bare cinch.git && git -C "$SOURCE" push -q "$PWD/cinch.git" HEAD:refs/heads/main && git -C cinch.git symbolic-ref HEAD refs/heads/main)");
  expectTheExampleToWork(R"(-DCINCH_GIT_URL="file://$PWD/cinch.git" )");
  EXPECT_NE(run("test -e b/_deps/cinch-build/tests").status, 0);
}

TEST_F(Package, TheSnippetOfTheReadmeBuildsWithPkgConfig) {
  install();
  const Finished result =
      run(R"(sed -n '/^```cpp/,/^```$/p' "$SOURCE/README.md" | grep -v '^```' >snippet.cpp
    export PKG_CONFIG_PATH=$(dirname $(find usr -name cinch.pc))
    test $(wc -l <snippet.cpp) -lt 25 && c++ -std=c++17 snippet.cpp $(pkg-config --cflags --libs cinch) &&
    LD_LIBRARY_PATH=$(pkg-config --variable libdir cinch) ./a.out)");
  EXPECT_EQ(result.status, 0) << result.err;
  EXPECT_THAT(result.out, HasSubstr("induction"));
}

TEST_F(Package, CPackBuildsADeb) {
  if (!has("dpkg-shlibdeps") || !has("file")) {
    GTEST_SKIP() << "Debian's packaging tools are not installed";
  }
  const Finished result = run(
      R"(cpack --config "$BUILD/CPackConfig.cmake" >&2 && dpkg -x cinch_*.deb root && dpkg -f cinch_*.deb Depends &&
    cat root/usr/share/cinch/why3.conf)");
  EXPECT_THAT(result.out, HasSubstr("libz3")) << result.err;
  EXPECT_THAT(result.out, testing::ContainsRegex("(^| )z3[,\n]"));
  for (const std::string file : {"bin/cinch", "bin/cinch-z3", "share/cinch/theories.gen",
                                 "lib/python3/dist-packages/cinch/__init__.py"})
    EXPECT_EQ(run("test -f root/usr/" + file).status, 0) << file;
  EXPECT_THAT(result.out, HasSubstr(R"(driver = "/usr/share/cinch/cinch.drv")"));
}

}  // namespace
}  // namespace cinch
