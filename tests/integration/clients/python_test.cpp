#include "tests/support/sandbox.h"

namespace cinch {
namespace {

using testing::HasSubstr;

class Python : public Sandbox {
 protected:
  void SetUp() override {
    if (run("/usr/bin/python3 -c 'import z3'").status != 0)
      GTEST_SKIP() << "python3-z3 is not installed";
  }
};

TEST_F(Python, ThePackageInstallsWithPipAndPassesItsTests) {
  if (run("/usr/bin/python3 -c 'import setuptools, wheel, pip'").status != 0)
    GTEST_SKIP() << "pip is not installed";
  const Finished result =
      run(R"(mkdir -p source/integration && cp -r "$SOURCE/pyproject.toml" source &&
    cp -r "$SOURCE/integration/clients" source/integration &&
    /usr/bin/python3 -m pip install -q --no-index --no-build-isolation --target site ./source &&
    test -f site/cinch/py.typed &&
    PYTHONPATH=site /usr/bin/python3 -B "$SOURCE/tests/integration/clients/python_test.py")");
  EXPECT_EQ(result.status, 0) << result.err;
}

TEST_F(Python, TheSnippetOfTheReadmeRuns) {
  const Finished result =
      run(R"(sed -n '/^```python/,/^```$/p' "$SOURCE/README.md" | grep -v '^```' >snippet.py
    PYTHONPATH="$SOURCE/integration/clients/python" /usr/bin/python3 -B snippet.py)");
  EXPECT_EQ(result.out, "proved\n") << result.err;
}

TEST_F(Python, AMissingProgramIsAClearError) {
  EXPECT_THAT(
      run(R"(CINCH=/no/such PYTHONPATH="$SOURCE/integration/clients/python" /usr/bin/python3 -B -c 'import cinch; cinch.prove(True)')")
          .err,
      HasSubstr("Error: cannot run /no/such"));
}

}  // namespace
}  // namespace cinch
