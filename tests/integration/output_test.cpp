// What becomes of the file that an output is told to go to.
#include <unistd.h>

#include "tests/support/sandbox.h"

namespace cinch {
namespace {

using testing::HasSubstr;
using testing::Not;

/// Each takes the path of its output next.
const std::vector<std::string> kWriters{
    "cinch prove a.smt2 --certificate ", "cinch prove a.smt2 --report ",
    "cinch verify a.ml --sarif ",        "cinch verify a.ml --report ",
    "cinch verify a.ml --emit-horn ",    "cinch suite s.yaml --output ",
    "cinch suite s.yaml --junit "};

class Outputs : public Sandbox {
 protected:
  Outputs() {
    write("a.smt2", "(prove (forall ((x Int)) (< x (+ x 1))))");
    write("a.ml", kProgram);
    write("s.yaml", "expect: proved\nproblems:\n  - files: '*.smt2'\n");
  }

  /// Modes do not bind root, so root runs a copy of the program as someone else.
  Finished runUnprivileged(const std::string& arguments) const {
    if (geteuid() != 0) return run("cinch " + arguments);
    return run(R"(chmod a+rx . && cp "$BUILD/bin/cinch" . &&
      setpriv --reuid 65534 --regid 65534 --clear-groups ./cinch )" +
               arguments);
  }

  static constexpr const char* kProgram = "let main (n : int) = assert (n = n)\n";
};

TEST_F(Outputs, AGlobAfterTheFlagLosesNoSource) {
  for (const std::string name : {"b.ml", "c.ml"}) {
    write(name, kProgram);
    for (const std::string flag : {"--sarif", "--report", "--emit-horn"}) {
      const Finished result = run("cinch verify " + flag + " *.ml");
      EXPECT_EQ(result.status, 3);
      EXPECT_THAT(result.err, HasSubstr(flag + ": will not write over a.ml"));
      EXPECT_EQ(read("a.ml"), kProgram);
    }
  }
}

TEST_F(Outputs, AFileOfAnotherKindStays) {
  const std::vector<std::string> texts{"notes\n",
                                       "<!DOCTYPE html>\n<title>Mine</title>",
                                       R"({"version":1})",
                                       "(set-logic HORN)\n(check-sat)\n",
                                       "<?xml version=\"1.0\"?><project/>",
                                       std::string(9, '\0')};
  run("ln -s out link");
  for (const std::string& writer : kWriters) {
    for (const std::string& text : texts) {
      write("out", text);
      EXPECT_EQ(run(writer + "out || " + writer + "link").status, 3) << writer << text;
      EXPECT_EQ(read("out"), text) << writer;
    }
    EXPECT_EQ(run(": >empty.ml; " + writer + "empty.ml").status, 3) << writer;
    EXPECT_EQ(run(writer + "/dev/stdin <a.ml").status, 3) << writer;
    EXPECT_EQ(read("a.ml"), kProgram);
  }
  run("cinch verify a.ml --sarif log");
  EXPECT_EQ(run("cinch suite s.yaml --output log").status, 3);
}

TEST_F(Outputs, AnEmptyFileOrAnEarlierOutputIsReplacedAndKeepsItsMode) {
  for (const std::string& writer : kWriters) {
    EXPECT_EQ(run("rm -f out; : >out; chmod 640 out; " + writer + "out").status, 0) << writer;
    EXPECT_EQ(run("echo stale >>out; " + writer + "out && stat -c %a out >mode").status, 0)
        << writer;
    EXPECT_THAT(read("out"), testing::AllOf(Not(""), Not(HasSubstr("stale")))) << writer;
    EXPECT_EQ(read("mode"), "640\n");
  }
}

TEST_F(Outputs, ALinkStaysALinkEvenToAFileThatIsNotThereYet) {
  run("mkdir far; ln -s far/out link");
  for (int turn = 0; turn < 2; ++turn) {
    EXPECT_EQ(run(kWriters[0] + "link && test -L link && cinch check a.smt2 far/out").status, 0);
  }
  EXPECT_THAT(run("ln -s loop loop; " + kWriters[0] + "loop").err, HasSubstr("symbolic links"));
  EXPECT_EQ(run(kWriters[0] + std::string(255, 'x')).status, 0);
}

TEST_F(Outputs, TwoOutputsCannotShareAFile) {
  for (const std::string other : {"out", "./out", "link"}) {
    EXPECT_THAT(run("ln -sf out link; " + kWriters[0] + "out --report " + other).err,
                HasSubstr("uses that file already"));
  }
  EXPECT_EQ(run(kWriters[0] + "/dev/null --report /dev/null").status, 0);
}

TEST_F(Outputs, AStreamKeepsAllThatIsWrittenToIt) {
  for (const std::string stream :
       {"/dev/stdout", "/dev/fd/1", ">(cat) | cat", "/dev/fd/3 3>&1 | cat"}) {
    EXPECT_THAT(run("echo first; cinch suite s.yaml --junit " + stream).out,
                testing::AllOf(HasSubstr("first\n"), HasSubstr("<?xml version"),
                               HasSubstr("</testsuites>"), HasSubstr("problems  proved")))
        << stream;
  }
  EXPECT_EQ(run(kWriters[0] + "/dev/fd/3 3>out && cinch check a.smt2 out").status, 0);
}

TEST_F(Outputs, AnExportReplacesOnlyItsOwnQueries) {
  const std::string command = "cinch check a.smt2 cert --export queries";
  EXPECT_EQ(run(kWriters[0] + "cert && " + command + " && " + command).status, 0);
  write("queries/goal1-leaf0001.smt2", "(check-sat)");
  EXPECT_EQ(run(command).status, 3);
  EXPECT_EQ(read("queries/goal1-leaf0001.smt2"), "(check-sat)");
}

TEST_F(Outputs, AReadOnlyCacheGivesWhatItHasAndAMissIsDecided) {
  write("bug.ml", "let main n = assert (n <> 7)");
  write("new.smt2", "(prove (forall ((x Int)) (< x (+ x 2))))");
  run("cinch prove --cache cache a.smt2; cinch verify --cache cache bug.ml; chmod -R a=rX cache");
  const Finished proof = runUnprivileged("prove --json --cache cache a.smt2");
  EXPECT_THAT(proof.out, HasSubstr(R"("cached":true)"));
  const Finished witness = runUnprivileged("verify --json --cache cache bug.ml");
  EXPECT_THAT(witness.out, HasSubstr("the cache"));
  EXPECT_EQ(proof.err + witness.err, "");
  EXPECT_EQ(runUnprivileged("prove --cache cache new.smt2").status, 0);
  EXPECT_EQ(runUnprivileged("verify --cache cache a.ml").status, 0);
  EXPECT_EQ(runUnprivileged("verify --cache cache ./bug.ml").status, 1);
  run("chmod -R u+w cache");
}

TEST_F(Outputs, ReportsAreWellFormedWhateverTheFileNames) {
  if (!has("/usr/bin/python3")) GTEST_SKIP() << "Python is not installed";
  for (const std::string name :
       {"\xE9", "\x01\x1B", "\uFFFE\uFFFF", "\xED\xA0\x80", "a\t\r\n<&\"'é"}) {
    write(name + ".smt2", read("a.smt2"));
  }
  write("bad\xFF.smt2", "(prove \xFF");
  write("check.py", R"(import xml.etree.ElementTree as tree
assert "a\t\r\n<&\"'é.smt2" in [case.get("name") for case in tree.parse("j.xml").iter("testcase")]
assert "\ufffd.smt2" in open("r.html", encoding="utf-8").read())");
  const Finished result = run(
      "cinch suite s.yaml --junit j.xml; cinch prove . --report r.html; /usr/bin/python3 check.py");
  EXPECT_EQ(result.status, 0) << result.err;
}

}  // namespace
}  // namespace cinch
