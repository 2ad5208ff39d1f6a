#include <nlohmann/json.hpp>

#include "tests/support/sandbox.h"

namespace cinch {
namespace {

using testing::HasSubstr;
using testing::Not;

class OddPrograms : public Sandbox {
 protected:
  /// With little memory, unless a sanitizer needs more.
  Finished verify(const std::string& file) const {
    return run((CINCH_SANITIZED ? "cinch verify " : "ulimit -v 2000000; cinch verify ") + file);
  }
};

TEST_F(OddPrograms, OneThatIsTooLargeIsRefusedWithTheLimit) {
  for (const std::string file : {"a.ml", "a.m"}) {
    write(file, std::string(3 << 20, ' '));
    const Finished result = verify(file);
    EXPECT_EQ(result.status, 3);
    EXPECT_THAT(result.err, HasSubstr("may have at most 2 MB"));
  }
}

TEST_F(OddPrograms, OneThatIsNestedTooDeeplyIsRefused) {
  const std::string nest = std::string(300000, '(') + "1" + std::string(300000, ')');
  std::string sum = "let x = 1";
  for (int i = 0; i < 300000; ++i) sum += "+1";
  write("a.ml", sum);
  write("a.m", "module M { F(): Integer { " + nest + " } }");
  for (const std::string file : {"a.ml", "a.m"}) {
    const Finished result = verify(file);
    EXPECT_EQ(result.status, 3);
    EXPECT_THAT(result.err.substr(0, 200),
                testing::ContainsRegex("more than [0-9]+ deep|too deeply|out of stack"));
  }
}

TEST_F(OddPrograms, AnEndingInCapitalsChoosesItsLanguage) {
  write("A.ML", "let main n = assert (max n 0 >= 0)");
  EXPECT_EQ(verify("A.ML").status, 0);
}

TEST_F(OddPrograms, AnEncodingOrALineEndChangesNoResult) {
  for (const std::string file :
       {"ocaml/programs/matrix_bug.ml", "dminor/paper/count_bug.m", "horn/budget.smt2"}) {
    const std::string name = "a" + file.substr(file.rfind('.'));
    const auto resultAfter = [&](const std::string& change) {
      return run("{ " + change + "; } <proofs/" + file + " >" + name + "; cinch " +
                 (name == "a.smt2" ? "prove" : "verify") + " --json " + name +
                 R"( | grep -o '"line":[0-9]*,"column":[0-9]*\|"verdict":"[rs]')")
          .out;
    };
    const std::string clean = resultAfter("cat");
    EXPECT_THAT(clean, HasSubstr("verdict")) << file;
    for (const std::string change : {R"(sed 's/$/\r/')", R"(tr '\n' '\r')",
                                     R"(printf '\357\273\277'; cat)", "iconv -t UTF-16"})
      EXPECT_EQ(resultAfter(change), clean) << file << ": " << change;
  }
}

TEST_F(OddPrograms, MarkupInAStringStaysTextInEachReport) {
  write("<i>&.ml", R"(let main s = assert (s <> "</pre><script>\"]]>"))");
  write("s.yaml", "expect: proved\nproblems:\n  - files: '*.ml'\n");
  EXPECT_EQ(run("cinch verify '<i>&.ml' --report r.html --sarif r.sarif; cinch suite s.yaml "
                "--junit r.xml")
                .status,
            1);
  EXPECT_THAT(read("r.html"), HasSubstr("&#60;script"));
  EXPECT_THAT(read("r.html") + read("r.xml"), Not(testing::ContainsRegex("<i>&|<script>")));
  EXPECT_THAT(read("r.xml"), HasSubstr("&#60;i&#62;&#38;.ml"));
  EXPECT_THAT(nlohmann::json::parse(read("r.sarif")).dump(), HasSubstr("</pre><script>"));
}

}  // namespace
}  // namespace cinch
