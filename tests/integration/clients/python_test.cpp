#include "tests/support/sandbox.h"

namespace cinch {
namespace {

using testing::HasSubstr;

constexpr const char* kTests = R"("$SOURCE/tests/integration/clients/python_test.py")";

class Python : public Sandbox {
 protected:
  void SetUp() override {
    if (run("/usr/bin/python3 -c 'import z3'").status != 0)
      GTEST_SKIP() << "python3-z3 is not installed";
  }

  Finished runFromCheckout(const std::string& python, const std::string& arguments) const {
    return run(R"(PYTHONPATH="$SOURCE/integration/python" )" + python + " -B " + arguments);
  }

  void expectTheSnippetToRun(const std::string& python) const {
    run(R"(sed -n '/^```python/,/^```$/p' "$SOURCE/README.md" | grep -v '^```' >snippet.py)");
    const Finished result = runFromCheckout(python, "snippet.py");
    EXPECT_EQ(result.out, "proved\n");
    EXPECT_EQ(result.err, "");
  }
};

TEST_F(Python, ThePackageInstallsWithPipAndPassesItsTests) {
  if (run("/usr/bin/python3 -c 'import setuptools, wheel, pip'").status != 0)
    GTEST_SKIP() << "pip is not installed";
  const Finished result =
      run(R"(mkdir -p source/integration && cp "$SOURCE"/{pyproject.toml,setup.py} source &&
    ln -s "$BUILD" source/build &&
    cp -r "$SOURCE/integration/python" source/integration &&
    /usr/bin/python3 -m pip install -q --no-index --no-deps --no-build-isolation --target site ./source &&
    test -f site/cinch/py.typed &&
    ldd site/cinch/program/cinch | grep -q site/cinch/program/libz3 &&
    PATH=/nowhere PYTHONPATH=site /usr/bin/python3 -B -c 'import cinch, z3; assert cinch.prove(z3.BoolVal(True))' &&
    PYTHONPATH=site /usr/bin/python3 -B )" +
          std::string(kTests));
  EXPECT_EQ(result.status, 0) << result.err;
  EXPECT_THAT(result.err, testing::EndsWith("OK\n"));
}

TEST_F(Python, TheSnippetOfTheReadmeRunsWithNoComplaint) {
  expectTheSnippetToRun("/usr/bin/python3");
}

TEST_F(Python, ItWorksWithTheModuleOfZ3Version5) {
  const std::string python = R"("$CINCH_Z3_5_PYTHON")";
  if (run("test -n " + python).status != 0)
    GTEST_SKIP() << "CINCH_Z3_5_PYTHON does not name a Python that has the module of Z3 5";
  const Finished result = runFromCheckout(python, kTests);
  EXPECT_EQ(result.status, 0) << result.err;
  expectTheSnippetToRun(python);
}

TEST_F(Python, AMissingProgramIsAClearError) {
  for (const std::string call : {"prove(True)", "Solver().check()"}) {
    EXPECT_THAT(
        runFromCheckout("CINCH=/no/such /usr/bin/python3", "-c 'import cinch; cinch." + call + "'")
            .err,
        HasSubstr("Error: cannot run /no/such"));
  }
}

}  // namespace
}  // namespace cinch
