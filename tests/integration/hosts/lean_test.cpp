// The tactic `cinch`, as a user of Lean calls it.
#include <regex>

#include "tests/support/lean.h"

namespace cinch {
namespace {

using testing::HasSubstr;
using testing::Not;

const std::string kRev = R"(
def rev : List α → List α
  | [] => []
  | x :: xs => rev xs ++ [x]
)";

std::ptrdiff_t matchesIn(const std::string& text, const std::string& pattern) {
  const std::regex expression(pattern);
  return std::distance(std::sregex_iterator(text.begin(), text.end(), expression), {});
}

class LeanExamples : public Lean, public testing::WithParamInterface<std::string> {};

TEST_P(LeanExamples, EachTheoremIsProvedAndEachTwinGetsACounterexample) {
  // A loaded machine gets the time that it needs.
  const std::string text =
      std::regex_replace(contentsOf(CINCH_SOURCE_DIR "/proofs/lean/" + GetParam() + ".lean"),
                         std::regex("by cinch"), "by cinch (timeout := 60)");
  write("a.lean", text);
  const std::string printed = check("a.lean");
  EXPECT_GT(matchesIn(text, "\nexample"), 0);
  EXPECT_EQ(matchesIn(printed, "error: cinch: the goal is false"), matchesIn(text, "\nexample"))
      << printed;
  EXPECT_EQ(matchesIn(printed, "error|warning"), matchesIn(text, "\nexample")) << printed;
}

INSTANTIATE_TEST_SUITE_P(Files, LeanExamples,
                         testing::Values("lists", "loops", "languages", "trees"));

TEST_F(Lean, ASuggestedProofChecksWithoutCinch) {
  const std::string claim = kRev + "theorem twice (xs : List α) : rev (rev xs) = xs := by\n";
  const std::string offer = "Try this:\n  [apply] ";
  const std::string printed = checkText(claim + "  cinch?\n");
  ASSERT_TRUE(printed.starts_with(offer)) << printed;
  EXPECT_LT(matchesIn(printed, "\n"), 15);
  write("b.lean", claim + "  " + printed.substr(offer.size()));
  const Finished alone = run("lean b.lean");
  EXPECT_EQ(alone.status, 0);
  EXPECT_EQ(alone.out, "");
}

TEST_F(Lean, AProofRestsOnLeansOwnAxioms) {
  const std::string printed = checkText(kRev + R"(
theorem twice (xs : List α) : rev (rev xs) = xs := by cinch
#print axioms twice)");
  EXPECT_THAT(std::regex_replace(printed, std::regex("propext|Classical.choice|Quot.sound|, "), ""),
              testing::EndsWith("depends on axioms: []\n"));
}

TEST_F(Lean, ItClosesTheMainGoalAloneAndUsesTheHypotheses) {
  EXPECT_EQ(checkText(kRev + R"(
example (xs ys : List Nat) (h : rev xs = rev ys) : xs = ys ∧ 1 = 1 := by
  constructor
  cinch
  rfl)"),
            "");
}

const std::string kOpaque = R"(
opaque weight : Nat → Nat
def total : List Nat → Nat
  | [] => 0
  | x :: xs => weight x + total xs
)";

TEST_F(Lean, ItUsesTheFactsThatItIsGiven) {
  const std::string heavy = kOpaque + "axiom heavy (x : Nat) : 2 ≤ weight x\n";
  const std::string claim = "example (xs : List Nat) : 2 * xs.length ≤ total xs := by cinch";
  EXPECT_EQ(checkText(heavy + claim + " [heavy]"), "");
  const std::string open = checkText(heavy + claim + " (timeout := 2)");
  EXPECT_THAT(open, HasSubstr("It has no definition for weight"));
  EXPECT_THAT(open, Not(HasSubstr("the goal is false")));
}

TEST_F(Lean, ItUsesEarlierTheoremsButNoneThatRestsOnSorry) {
  const std::string claim =
      "example (xs : List Nat) : 2 * xs.length ≤ total xs := by cinch (timeout := 4)";
  const std::string heavy = "theorem heavy (x : Nat) : 2 ≤ weight x := ";
  EXPECT_EQ(
      checkText(kOpaque + "axiom given (x : Nat) : 2 ≤ weight x\n" + heavy + "given x\n" + claim),
      "");
  EXPECT_THAT(checkText(kOpaque + heavy + "sorry\n" + claim), HasSubstr("error: cinch"));
}

TEST_F(Lean, AnOpenGoalShowsWhereItIsStuck) {
  const std::string printed = checkText(
      kOpaque + "example (xs : List Nat) : xs.length ≤ total xs := by cinch (timeout := 3)");
  EXPECT_THAT(printed, HasSubstr("It is stuck at"));
  EXPECT_THAT(printed, HasSubstr("⊢ "));
}

TEST_F(Lean, WithNoProgramItSaysHowToGetOne) {
  EXPECT_THAT(checkText("example : True := by cinch", "CINCH=./nowhere"),
              HasSubstr("run `scripts/setup`"));
}

TEST_F(Lean, AProgramThatClaimsAProofIsNotBelieved) {
  write("liar", "#!/bin/sh\nread settings\necho '{\"proof\": \"trivial\"}'\n");
  run("chmod +x liar");
  EXPECT_THAT(checkText("example : False := by cinch", "CINCH=./liar"),
              HasSubstr("error: cinch: Lean rejects the proof"));
}

TEST_F(Lean, LakeFetchesThePackageFromARepository) {
  run(R"(mkdir -p origin/integration/hosts && cp -r "$BUILD/share/cinch/lean" origin/integration/hosts && cd origin &&
git init -q && git add . && git -c user.name=test -c user.email=test@example.org commit -qm package)");
  run(R"(printf 'name = "mine"\n[[require]]\nname = "cinch"\ngit = "file://%s/origin"\nsubDir = "integration/hosts/lean"\n' "$PWD" >lakefile.toml)");
  write("a.lean",
        "import Cinch\n" + kRev + "example (xs : List α) : rev (rev xs) = xs := by cinch");
  const Finished checked = run("lake build Cinch && lake env lean a.lean");
  EXPECT_EQ(checked.status, 0) << checked.out << checked.err;
}

TEST_F(Sandbox, TheCommandForLeanSaysWhomItServes) {
  const Finished finished = run("cinch lean");
  EXPECT_EQ(finished.status, 3);
  EXPECT_THAT(finished.err, HasSubstr("for the tactic in Lean"));
}

}  // namespace
}  // namespace cinch
