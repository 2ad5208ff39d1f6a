#include <nlohmann/json.hpp>

#include "tests/support/sandbox.h"

namespace cinch {
namespace {

using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;
using CommandLine = Sandbox;

TEST_F(CommandLine, TheStatusIsTheWorstVerdict) {
  EXPECT_EQ(run("cinch prove proofs/lists/reverse.smt2").status, 0);
  EXPECT_EQ(run("cinch prove proofs/lists/reverse.smt2 proofs/lists/append_commutes.smt2").status,
            1);
  EXPECT_EQ(run("cinch prove --timeout 0.2 --only prove proofs/lists/append_commutes.smt2").status,
            2);
  EXPECT_EQ(run("cinch prove proofs/lists/append_commutes.smt2 missing.smt2").status, 3);
}

TEST_F(CommandLine, TheTraceSaysWhereEachLemmaCameFromAndWhatBecameOfIt) {
  const Finished result = run("cinch prove --verbose proofs/lists/reverse.smt2");
  EXPECT_THAT(result.err, testing::ContainsRegex("#[0-9]+ from [a-z ]+ for #[0-9]+: .= .rev .app"));
  EXPECT_THAT(result.err, HasSubstr("stuck, by induction on xs, at "));
  EXPECT_THAT(result.err, testing::EndsWith(" proved\n"));
  EXPECT_THAT(result.out, Not(HasSubstr("stuck")));
}

TEST_F(CommandLine, StatisticsGoByStageAndByLemmaSource) {
  const auto line =
      nlohmann::json::parse(run("cinch prove --json --stats proofs/lists/reverse.smt2").out);
  EXPECT_GT(line["stats"]["stages"]["attempts"]["calls"], 0);
  std::size_t proved = 0;
  for (const auto& source : line["stats"]["sources"]) proved += source["proved"].get<std::size_t>();
  EXPECT_EQ(proved, 1 + line["lemmas"].size());
  EXPECT_THAT(run("cinch prove --stats proofs/lists/reverse.smt2").out,
              HasSubstr("generalisation"));
  EXPECT_THAT(run("cinch prove --json proofs/lists/reverse.smt2").out, Not(HasSubstr("stats")));
}

TEST_F(CommandLine, BadUsageIsExplained) {
  for (const char* command : {"cinch", "cinch prove", "cinch prove --timeout 0 -",
                              "cinch prove --only both -", "cinch guess", "cinch prove -"}) {
    const Finished result = run(command);
    EXPECT_EQ(result.status, 3) << command;
    EXPECT_NE(result.err, "") << command;
  }
}

TEST_F(CommandLine, AFileForAnotherCommandGetsItsName) {
  write("a.ml", "let main n = assert (n = n)");
  EXPECT_THAT(run("cinch prove a.ml").err, HasSubstr("a .ml file is for `cinch verify`"));
  EXPECT_THAT(run("cinch verify proofs/lists/reverse.smt2").err, HasSubstr("is for `cinch prove`"));
  EXPECT_THAT(run("cinch verify missing.ml").err, testing::Not(HasSubstr("is for")));
}

TEST_F(CommandLine, HelpAndVersionWork) {
  EXPECT_THAT(run("cinch --version").out, StartsWith("cinch 0."));
  EXPECT_THAT(run("cinch prove --help").out, HasSubstr("--certificate"));
}

TEST_F(CommandLine, JsonIsOneObjectForEachGoal) {
  const auto line = nlohmann::json::parse(
      run("echo '(prove (forall ((x Int)) (> x (- 1))))' | cinch prove --json -").out);
  EXPECT_EQ(line.at("goal"), "goal 1");
  EXPECT_EQ(line.at("verdict"), "refuted");
  EXPECT_EQ(line.at("counterexample").at("x"), "(- 1)");
  EXPECT_TRUE(line.at("seconds").is_number());
}

TEST_F(CommandLine, UnknownShowsTheStuckSubgoalInTheUsersNames) {
  EXPECT_THAT(run("cinch prove --timeout 1 --only prove proofs/lists/append_commutes.smt2").out,
              HasSubstr("(app ys"));
}

TEST_F(CommandLine, SchemesShowsTerminationAndSubgoals) {
  const std::string out = run("cinch schemes proofs/paper/add_associative.smt2").out;
  EXPECT_THAT(out, HasSubstr("scheme 1: induction on c"));
  EXPECT_THAT(out, HasSubstr("(= (add a (add b Z)) (add (add a b) Z))"));
}

TEST_F(CommandLine, ColourIsForTerminalsThatWantIt) {
  const std::string prove = "cinch prove proofs/paper/add_associative.smt2";
  EXPECT_THAT(run(prove).out, Not(HasSubstr("\033[")));
  if (!has("script")) GTEST_SKIP() << "there is no way to make a terminal";
  EXPECT_THAT(run("TERM=xterm NO_COLOR= script -qc '" + prove + "' /dev/null").out,
              HasSubstr("\033["));
  EXPECT_THAT(run("TERM=xterm NO_COLOR=1 script -qc '" + prove + "' /dev/null").out,
              Not(HasSubstr("\033[")));
}

TEST_F(CommandLine, JobsKeepTheOrderOfResults) {
  const std::string verdicts = " --timeout 120 --json proofs/lists | cut -d, -f1-3";
  EXPECT_EQ(run("cinch prove --jobs 3" + verdicts).out, run("cinch prove" + verdicts).out);
}

TEST_F(CommandLine, AnOutputThatCannotBeWrittenIsAnError) {
  EXPECT_THAT(run("cinch prove --certificate no/such/c proofs/lists/reverse.smt2").err,
              HasSubstr("no/such/c"));
  EXPECT_EQ(run("cinch prove proofs/lists/reverse.smt2 >/dev/full").status, 3);
}

TEST_F(CommandLine, AnInputIsNeverOverwritten) {
  write("a.smt2", "(prove true)");
  EXPECT_EQ(run("cinch prove --certificate ./a.smt2 a.smt2").status, 3);
  EXPECT_EQ(read("a.smt2"), "(prove true)");
}

std::vector<std::string> workedExamples() {
  std::vector<std::string> names;
  for (const auto& entry :
       std::filesystem::recursive_directory_iterator(CINCH_SOURCE_DIR "/proofs")) {
    if (entry.path().extension() == ".smt2" && entry.path().parent_path().filename() != "traps") {
      names.push_back(entry.path().lexically_relative(CINCH_SOURCE_DIR));
    }
  }
  std::ranges::sort(names);
  return names;
}

class WorkedExample : public Sandbox, public testing::WithParamInterface<std::string> {};

TEST_P(WorkedExample, HasACertificateThatChecks) {
  const std::string& path = GetParam();
  const Finished result = run("cinch prove --timeout 120 --certificate c " + path);
  EXPECT_LE(result.status, 1) << result.out;
  const Finished check = run("cinch check " + path + " c");
  EXPECT_EQ(check.status, 0) << check.err;
}

INSTANTIATE_TEST_SUITE_P(Proofs, WorkedExample, testing::ValuesIn(workedExamples()),
                         [](const auto& example) {
                           return std::filesystem::path(example.param).stem().string();
                         });

}  // namespace
}  // namespace cinch
