// `release-0.1/` holds what that release wrote, and its header. None of it may ever be changed.
#include "tests/support/sandbox.h"

namespace cinch {
namespace {

using testing::HasSubstr;

class Release : public Sandbox {
 protected:
  Release() { run(R"(cp -r "$SOURCE"/tests/integration/release-0.1/* .)"); }
};

TEST_F(Release, ItsCertificatesAreFoundInTheCache) {
  EXPECT_EQ(run(R"(cinch prove --json --cache cache *.smt2 | grep -c '"cached":true')").out, "2\n");
}

TEST_F(Release, ItsWitnessesAreFoundInTheCache) {
  EXPECT_EQ(
      run(R"(cinch verify --json --cache cache small_witness_bug.bsq | grep -c '"method":"the cache"')")
          .out,
      "2\n");
}

TEST_F(Release, ItsSuiteRunsAndItsResultsMerge) {
  for (const std::string flags : {"", " --merge results.jsonl"}) {
    const Finished result = run("cinch suite suite.yaml" + flags);
    EXPECT_EQ(result.status, 0) << result.err;
    EXPECT_THAT(result.out, testing::ContainsRegex("all +4 +2 +2 +0 +0 +0"));
  }
}

TEST_F(Release, AClientThatIsCompiledWithItsHeaderRunsWithThisLibrary) {
  if (CINCH_SANITIZED) GTEST_SKIP() << "a sanitized library needs a sanitized caller";
  write("sizes.cpp", R"(#include <cinch/cinch.h>
    #include <iostream>
    int main() { std::cout << sizeof(cinch::Result) << ' ' << sizeof(cinch::Settings); })");
  const std::string link =
      R"( -L"$BUILD/lib" -lcinch -lz3 && LD_LIBRARY_PATH="$BUILD/lib" ./a.out)";
  const Finished result =
      run(R"(c++ -std=c++17 -Iinclude "$SOURCE/examples/verifier/verifier.cpp")" + link);
  EXPECT_THAT(result.out, HasSubstr("associativity holds\ncommutativity fails:")) << result.err;
  EXPECT_EQ(run("c++ -std=c++17 -Iinclude sizes.cpp" + link).out,
            run(R"(c++ -std=c++17 -I"$SOURCE/integration/include" sizes.cpp)" + link).out);
}

}  // namespace
}  // namespace cinch
