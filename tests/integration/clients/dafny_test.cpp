#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <random>
#include <regex>
#include <set>

#include "tests/support/sandbox.h"

namespace cinch {
namespace {

using testing::HasSubstr;
using testing::Not;

class Dafny : public Sandbox {
 protected:
  void SetUp() override {
    if (!has("dafny")) GTEST_SKIP() << "Dafny is not installed";
  }

  /// What became of each lemma and method, and of each function whose name starts with `bad`.
  std::map<std::string, std::string> outcomesOf(const std::string& arguments) const {
    const std::string out =
        run("dafny /compile:0 /trace /z3exe:\"$BUILD/bin/cinch-dafny\" " + arguments).out;
    const std::regex line(R"(Verifying (Impl\S*\.|\S*\.(?=bad))(\w+) \.\.\.\s+\[[^\]]*\] +(\w+))");
    std::map<std::string, std::string> outcomes;
    for (std::sregex_iterator found(out.begin(), out.end(), line), end; found != end; ++found)
      outcomes[found->str(2)] = found->str(3);
    return outcomes;
  }
};

class DafnyExamples : public Dafny, public testing::WithParamInterface<std::string> {};

TEST_P(DafnyExamples, VerifyAndTheirTwinsDoNot) {
  const std::string stem = "proofs/clients/dafny/" + GetParam();
  const char* slack = CINCH_SANITIZED ? "/timeLimit:200 /z3opt:cinch.patience=100000 " : "";
  const auto truths = outcomesOf(slack + stem + ".dfy");
  const auto twins = outcomesOf("/timeLimit:2 " + stem + "_false.dfy");
  ASSERT_GE(truths.size(), 2U);
  for (const auto& [name, outcome] : truths) {
    EXPECT_EQ(outcome, "verified") << name;
    EXPECT_NE(twins.at(name), "verified") << name;
  }
}

INSTANTIATE_TEST_SUITE_P(Files, DafnyExamples,
                         testing::Values("arrays", "lists", "numbers", "sequences", "trees"));

TEST_F(Dafny, NothingVerifiesThatOnlyAMisreadingWouldMakeTrue) {
  const auto outcomes =
      outcomesOf("/timeLimit:2 \"$SOURCE/tests/integration/cases/dafny/traps.dfy\"");
  EXPECT_EQ(outcomes.size(), 18U);
  for (const auto& [name, outcome] : outcomes) EXPECT_NE(outcome, "verified") << name;
}

TEST_F(Dafny, AFunctionValueWithRequiresOrReadsIsLeftToZ3) {
  const std::string folder = "/timeLimit:2 \"$SOURCE/tests/integration/cases/dafny/\"";
  EXPECT_NE(outcomesOf(folder + "false_3_heap_reading_function.dfy").at("Drift"), "verified");
  for (const auto& [file, members] :
       {std::pair("false_4_lambda_precondition.dfy", 2U), std::pair("partial_values.dfy", 6U)}) {
    const auto outcomes = outcomesOf(folder + file);
    EXPECT_EQ(outcomes.size(), members) << file;
    for (const auto& [name, outcome] : outcomes) EXPECT_NE(outcome, "verified") << name;
  }
}

TEST_F(Dafny, FunctionsOfOtherModulesAndFunctionsAsValuesAreRead) {
  write("a.dfy", R"(module A {
      function up_correctly(n: int): int { if n <= 0 then 0 else up_correctly(n - 1) + 2 }
      function twice(x: int): int { 2 * x }
      function times(f: int -> int, n: nat, x: int): int { if n == 0 then x else times(f, n - 1, f(x)) } }
    module B { import A
      lemma {:induction false} Even(n: int) ensures A.up_correctly(n) % 2 == 0 { }
      lemma {:induction false} Zero(n: nat) ensures A.times(A.twice, n, 0) == 0 { }
      lemma {:induction false} Adds(n: nat, k: int) ensures A.times(x => x + 1, n, k) == k + n { } })");
  EXPECT_THAT(
      outcomesOf("a.dfy"),
      testing::AllOf(testing::SizeIs(3), testing::Each(testing::Pair(testing::_, "verified"))));
}

/// Expressions on sequences, each with its value.
class SequenceMaker {
 public:
  using Items = std::vector<int>;

  std::pair<std::string, Items> sequence(int depth) {
    if (depth == 0) return {"s", {3, 1, 4, 1}};
    auto [text, items] = sequence(depth - 1);
    const int size = static_cast<int>(items.size());
    const int cut = below(size + 1);
    switch (below(size == 0 ? 2 : 7)) {
      case 0:
        items.insert(items.begin(), {5, cut});
        return {fmt::format("([5, {}] + {})", cut, text), items};
      case 1: items.insert(items.end(), {3, 1, 4, 1}); return {"(" + text + " + s)", items};
      case 2: return {fmt::format("{}[..{}]", text, cut), {items.begin(), items.begin() + cut}};
      case 3: return {fmt::format("{}[{}..]", text, cut), {items.begin() + cut, items.end()}};
      case 4: return {fmt::format("{0}[..|{0}| - 1]", text), {items.begin(), items.end() - 1}};
      case 5: return {text + "[1..]", {items.begin() + 1, items.end()}};
      default:
        items[static_cast<std::size_t>(cut % size)] = 9;
        return {fmt::format("{}[{} := 9]", text, cut % size), items};
    }
  }

  std::pair<std::string, long> number() {
    const auto [text, items] = sequence(1 + below(3));
    const int size = static_cast<int>(items.size());
    const int some = below(5);
    const auto test = [](const std::string& condition, bool holds) {
      return std::pair("(if " + condition + " then 1 else 0)", holds ? 1L : 0L);
    };
    const auto each = [&text = text](const char* variables, const char* range, const char* claim) {
      return fmt::format("(var u := {}; forall {} :: {} ==> {})", text, variables, range, claim);
    };
    switch (below(size == 0 ? 9 : 12)) {
      case 5:
        return test(each("i", "0 <= i < |u|", "u[i] > 1"),
                    std::ranges::count(items, 1) + std::ranges::count(items, 0) == 0);
      case 6:
        return test(each("i, j", "0 <= i < j < |u|", "u[i] != u[j]"),
                    std::set(items.begin(), items.end()).size() == items.size());
      case 7: return test(each("i, j", "0 <= i <= j < |u|", "u[i] != u[j]"), items.empty());
      case 8:
        return test(each("i", "0 <= i < |u| - 1", "u[i] <= u[i + 1]"),
                    std::ranges::is_sorted(items));
      case 0: return test(fmt::format("|{}| < {}", text, some), size < some);
      case 1: return test(fmt::format("{} <= |{}|", some, text), some <= size);
      case 2: return test(fmt::format("|{}| == {}", text, some), size == some);
      case 3: return test(fmt::format("{} in {}", some, text), std::ranges::count(items, some) > 0);
      case 4: return {fmt::format("multiset({})[1]", text), std::ranges::count(items, 1)};
      case 9: return {fmt::format("{0}[|{0}| - 1]", text), items.back()};
      default:
        return {fmt::format("{}[{}]", text, some % size),
                items[static_cast<std::size_t>(some % size)]};
    }
  }

 private:
  int below(int limit) { return static_cast<int>(random_() % static_cast<unsigned>(limit)); }

  std::mt19937 random_{7};
};

TEST_F(Dafny, OperationsOnSequencesHaveTheirValuesFromEitherEnd) {
  // Z3 cannot show that these are zero, so each lemma that verifies has been read by Cinch.
  std::string text = R"(
    function front(t: seq<int>): int { if t == [] then 0 else front(t[1..]) }
    function back(t: seq<int>): int { if t == [] then 0 else back(t[..|t| - 1]) })";
  constexpr std::size_t kCases = 30;
  SequenceMaker maker;
  for (std::size_t i = 0; i < 2 * kCases; i += 2) {
    const auto [expression, value] = maker.number();
    for (const bool right : {true, false}) {
      text += fmt::format(
          "\nlemma {{:induction false}} {}{}(s: seq<int>, t: seq<int>) requires s == [3, 1, 4, 1]"
          " ensures {} + {}(t) {} {} {{ }}",
          right ? "Right" : "Wrong", i, expression, i % 4 == 0 ? "front" : "back",
          right ? "==" : "!=", value);
    }
  }
  write("a.dfy", text);
  const auto outcomes = outcomesOf("/timeLimit:3 a.dfy");
  EXPECT_EQ(outcomes.size(), 2 * kCases);
  std::size_t verified = 0;
  for (const auto& [name, outcome] : outcomes) {
    if (outcome != "verified") continue;
    EXPECT_THAT(name, testing::StartsWith("Right"));
    ++verified;
  }
  // One with a quantifier may be left open.
  EXPECT_GE(verified, kCases - 3);
}

/// Scripts in the form that Dafny 4 writes.
class Dafny4 : public Sandbox {
 protected:
  std::string answerOf(const std::string& program, const std::string& from = "",
                       const std::string& to = "") const {
    std::string script =
        contentsOf(CINCH_SOURCE_DIR "/tests/integration/cases/dafny/version_4.txt");
    for (std::size_t at = 0; !from.empty() && (at = script.find(from, at)) != std::string::npos;
         at += to.size())
      script.replace(at, from.size(), to);
    write("a.smt2", script);
    return run(program + " -in <a.smt2").out;
  }
};

TEST_F(Dafny4, ALemmaAndAnAssignmentOnTheHeapAreProved) {
  EXPECT_EQ(answerOf("cinch-dafny"), "unsat\nunsat\n");
}

TEST_F(Dafny4, TheStandInForZ3DoesNotTakeItsDatatypesToBeFinite) {
  EXPECT_THAT(answerOf("cinch-z3 -t:500"), testing::StartsWith("unknown\n"));
}

TEST_F(Dafny4, ATypeWithNoRanksGetsNoInduction) {
  EXPECT_THAT(answerOf("cinch-dafny -t:500", "DtRank", "OtherNumber"),
              testing::StartsWith("unknown\n"));
}

TEST_F(Dafny4, AFunctionIsNotUsedAtItsOwnHeight) {
  EXPECT_THAT(answerOf("cinch-dafny -t:500", "(= 3 $FunctionContextHeight)",
                       "(= 1 $FunctionContextHeight)"),
              Not(HasSubstr("unsat")));
}

TEST_F(Dafny4, AFalseAssertionBesideATrueOneStaysOpen) {
  EXPECT_THAT(answerOf("cinch-dafny -t:500", "(<= (LitInt 0) (_module.__default.len",
                       "(<= (LitInt 1) (_module.__default.len"),
              testing::StartsWith("unknown\n"));
}

}  // namespace
}  // namespace cinch
