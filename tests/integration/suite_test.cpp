#include <nlohmann/json.hpp>

#include "tests/support/sandbox.h"

namespace cinch {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;

class Suite : public Sandbox {
 protected:
  Suite() {
    run("mkdir -p s/deep/er");
    write("s/true.smt2", "(prove true)");
    write("s/deep/er/false.smt2", "(prove false)");
    write("s/deep/safe.bsq", "function f(n: BigNat): BigNat { 1 / (n + 1) }");
    write("s/all.yaml", R"(version: 1
expect: proved
problems:
  - files: ["*.smt2", deep]
    name: true ones
  - {files: "**/false.smt2", expect: refuted, timeout: 20}
)");
  }

  /// With a problem that never comes to the end of its text, between two that are quick.
  void writeStuckSuite(const std::string& timeout) const {
    run("mkfifo s/stuck.smt2");
    write("s/stuck.yaml",
          "expect: any\nproblems:\n  - files: true.smt2\n  - {files: stuck.smt2, timeout: " +
              timeout + "}\n  - files: deep/er\n");
  }
};

TEST_F(Suite, TheWorkedExamplesGetTheirVerdicts) {
  const Finished result = run("cinch suite proofs/suite.yaml");
  EXPECT_EQ(result.status, 0) << result.out;
}

TEST_F(Suite, TheLastEntryThatNamesAFileHasTheSay) {
  const Finished result = run("cinch suite s/all.yaml");
  EXPECT_EQ(result.status, 0) << result.out << result.err;
  EXPECT_THAT(result.out, ContainsRegex("true ones +2 +2 +0 +0 +0 +0 "));
  EXPECT_THAT(result.out, ContainsRegex("all +3 +2 +1 +0 +0 +0 "));
}

TEST_F(Suite, ClausesAreSafeOrUnsafeAndTheWordsOfConjecturesKeepTheirMeaning) {
  run("cp proofs/horn/two_counters.smt2 s/a.smt2; cp proofs/horn/paths_unsafe.smt2 s/b.smt2");
  const auto suite = [&](const std::string& a, const std::string& b, const std::string& flags) {
    write("s/x.yaml", "timeout: 100\nproblems:\n  - {files: a.smt2, expect: " + a +
                          "}\n  - {files: b.smt2, expect: " + b + "}\n");
    return run("cinch suite s/x.yaml " + flags);
  };
  write(
      "old.jsonl",
      R"({"version":1,"file":"a.smt2","group":"a","expect":"refuted","verdict":"refuted","passed":true,"seconds":0.1,"megabytes":30}
{"version":1,"file":"b.smt2","group":"b","expect":"proved","verdict":"proved","passed":true,"seconds":0.1,"megabytes":30})");
  for (const std::string flags : {"--output new.jsonl", "--merge new.jsonl", "--merge old.jsonl"}) {
    EXPECT_EQ(suite("safe", "unsafe", flags).status, 0) << flags;
    EXPECT_EQ(suite("refuted", "proved", flags).status, 0) << flags;
    EXPECT_EQ(suite("not-proved", "not-refuted", flags).status, 0) << flags;
    EXPECT_THAT(suite("unsafe", "safe", flags).out,
                HasSubstr("FAILED b.smt2: expected safe, got unsafe"));
    EXPECT_THAT(suite("proved", "refuted", flags).out, ContainsRegex("all +2 +1 +1 +0 +0 +2 "));
  }
}

TEST_F(Suite, AProgramMayBeExpectedToBeSafeButAConjectureMayNot) {
  write("s/x.yaml", "expect: safe\nproblems:\n  - files: [deep/safe.bsq, true.smt2]\n");
  EXPECT_THAT(run("cinch suite s/x.yaml").out,
              testing::StartsWith("FAILED true.smt2: expected safe, got proved\n\n"));
}

TEST_F(Suite, AnEntryMayTakeIntegersAsUnbounded) {
  run("echo 'let main x = assert (x + 1 > x)' | tee s/a.ml >s/b.ml");
  write("s/x.yaml", R"(timeout: 100
problems:
  - {files: a.ml, integers: unbounded, expect: safe}
  - {files: b.ml, integers: wrap, expect: unsafe}
)");
  const Finished result = run("cinch suite s/x.yaml");
  EXPECT_EQ(result.status, 0) << result.out << result.err;
}

TEST_F(Suite, AFailedExpectationShowsInEachOutput) {
  write("s/bad<.smt2", "(prove");
  write("s/wrong.smt2", "(prove false)");
  const Finished result = run("cinch suite s/all.yaml --jobs 2 --output r.jsonl --junit r.xml");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.out, HasSubstr("FAILED wrong.smt2: expected proved, got refuted"));
  EXPECT_THAT(read("r.xml"), HasSubstr(R"(tests="5" failures="1" errors="1")"));
  EXPECT_THAT(read("r.xml"), HasSubstr(R"(name="bad&#60;.smt2")"));
  const auto line = nlohmann::json::parse(run("grep bad r.jsonl").out);
  EXPECT_EQ(line.at("verdict"), "error");
  EXPECT_THAT(line.at("reason").get<std::string>(), HasSubstr("bad<.smt2:1:"));
}

TEST_F(Suite, AMistakeIsNamedWithItsLine) {
  const std::vector<std::pair<std::string, std::string>> mistakes{
      {"problems:\n  - files: true.smt2\n    timout: 1\n",
       "x.yaml:3:5: error: unknown key 'timout'; did you mean 'timeout'?"},
      {"problems:\n  - {files: true.smt2, expect: prove}\n",
       "x.yaml:2:32: error: unknown verdict 'prove'"},
      {"expect: any\nproblems:\n  - files: '*.smt'\n", "x.yaml:3:12: error: no file matches"},
      {"timeout: soon\nproblems: []\n", "x.yaml:1:10: error: expected a positive number"},
      {"timeout: 1\ntimeout: 2\n", "x.yaml:2:1: error: 'timeout' is given twice"},
      {"problems:\n  - files: true.smt2\n", "x.yaml:2:5: error: this entry has no 'expect'"},
      {"version: 2\nnovelty: 1\n", "x.yaml:1:10: error: this suite needs a later release"},
      {"problems: [\n", "x.yaml:"},
      {"problems:\n\t- files: true.smt2\n", "x.yaml:2:1: error: YAML is indented with spaces"},
      {"timeout:\u00A01\nexpect: any\n", "x.yaml:1:9: error: this is a no-break space"},
      {"", "it is empty"}};
  for (const auto& [text, message] : mistakes) {
    write("s/x.yaml", text);
    const Finished result = run("cinch suite s/x.yaml");
    EXPECT_EQ(result.status, 3) << text;
    EXPECT_THAT(result.err, HasSubstr(message));
  }
}

TEST_F(Suite, AProblemThatHangsDoesNotStopTheRest) {
  writeStuckSuite("0.1");
  const Finished result = run("cinch suite s/stuck.yaml");
  EXPECT_THAT(result.out,
              HasSubstr("FAILED stuck.smt2: expected any, got error (it did not answer"));
  EXPECT_THAT(result.out, ContainsRegex("all +3 +1 +1 +0 +1 +1 "));
}

// Opening the pipe for writing waits until the second problem has opened it for reading.
TEST_F(Suite, AProblemThatCrashesDoesNotStopTheRest) {
  writeStuckSuite("100");
  const Finished result =
      run("cinch suite s/stuck.yaml & exec 3>s/stuck.smt2; kill -KILL $(cat "
          "/proc/$!/task/$!/children); wait $!");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.out, HasSubstr("it crashed"));
  EXPECT_THAT(result.out, ContainsRegex("all +3 +1 +1 +0 +1 +1 "));
}

TEST_F(Suite, AnInterruptionKeepsTheResultsSoFar) {
  writeStuckSuite("100");
  const Finished result =
      run("cinch suite s/stuck.yaml --output r.jsonl --junit r.xml & exec 3>s/stuck.smt2; kill "
          "-INT $!; wait $!");
  EXPECT_EQ(result.status, 130);
  EXPECT_THAT(result.out, HasSubstr("2 of 3 were not run"));
  EXPECT_EQ(nlohmann::json::parse(read("r.jsonl")).at("file"), "true.smt2");
  EXPECT_THAT(read("r.xml"), HasSubstr(R"(skipped="2")"));
}

TEST_F(Suite, ShardsFromGnuParallelMergeIntoOneTable) {
  if (!has("parallel")) GTEST_SKIP() << "GNU parallel is not installed";
  EXPECT_EQ(
      run("HOME=. parallel cinch suite s/all.yaml --shard {}/2 --output {}.jsonl ::: 1 2").status,
      0);
  const Finished merged = run("cinch suite s/all.yaml --merge 1.jsonl 2.jsonl");
  EXPECT_EQ(merged.status, 0);
  EXPECT_THAT(merged.out, ContainsRegex("all +3 +2 +1 +0 +0 +0 "));
  EXPECT_EQ(run("cinch suite s/all.yaml --merge 1.jsonl").status, 1);
  EXPECT_EQ(run("cinch suite s/all.yaml --shard 3/2").status, 3);
}

TEST_F(Suite, ProgressIsForTerminals) {
  EXPECT_EQ(run("cinch suite s/all.yaml").err, "");
  if (!has("script")) GTEST_SKIP() << "there is no way to make a terminal";
  EXPECT_THAT(run("script -qc 'cinch suite s/all.yaml' /dev/null").out, HasSubstr("[1/3]"));
}

TEST_F(Suite, TheTablesComeFromACloneOfTip) {
  run("for d in isaplanner prod tip2015 false; do mkdir -p tip/benchmarks/$d; cp s/true.smt2 "
      "tip/benchmarks/$d; done; cp s/deep/er/* tip/benchmarks/false");
  const std::string out = run(R"(CINCH=cinch "$SOURCE/scripts/tip-tables" tip)").out;
  EXPECT_THAT(out, HasSubstr("| **those three** | 3 | 3 |"));
  EXPECT_THAT(out, HasSubstr("| TIP `false` | 2 | 1 |"));
}

}  // namespace
}  // namespace cinch
