// `cinch prove` on Dafny's files, as a user runs it.
#include <nlohmann/json.hpp>

#include "tests/support/dafny.h"

namespace cinch {
namespace {

using testing::EndsWith;
using testing::HasSubstr;
using testing::Not;

const std::string kSum =
    R"(function Sum(s: seq<int>): int { if s == [] then 0 else s[0] + Sum(s[1..]) }

method Total(s: seq<int>) returns (t: int)
  ensures t == Sum(s)
{
  t := 0;
  for i := 0 to |s|
  {
    t := t + s[i];
  }
}
)";

const std::string kCount = R"(method Count(n: nat) returns (i: int)
  ensures i == n
{
  i := 0;
  while i < n
  {
    i := i + 1;
  }
}
)";

std::string withAll(std::string text, const std::string& from, const std::string& to) {
  for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size())
    text.replace(at, from.size(), to);
  return text;
}

TEST_F(Dafny, ADiffIsPrintedThatPatchAppliesAndDafnyVerifies) {
  write("a.dfy", kSum);
  const Finished proved = run("cinch prove a.dfy");
  EXPECT_EQ(proved.status, 0);
  EXPECT_THAT(proved.out, HasSubstr("+    invariant t + Sum(s[i..]) == Sum(s)\n"));
  EXPECT_THAT(proved.out, EndsWith("the proofs are not in a.dfy yet; --write adds them\n"));
  EXPECT_EQ(read("a.dfy"), kSum);
  write("a.diff", proved.out);
  EXPECT_EQ(run("patch a.dfy a.diff && dafny verify a.dfy").status, 0);
}

TEST_F(Dafny, WritingKeepsTabsAndLineEndsAndASecondRunChangesNothing) {
  const auto saved = [](const std::string& text) {
    return "\xEF\xBB\xBF// caf\xC3\xA9\r\n" + withAll(withAll(text, "  ", "\t"), "\n", "\r\n");
  };
  write("a b.dfy", saved(kCount));
  EXPECT_THAT(run("cinch prove --write 'a b.dfy'").out, EndsWith("are now in a b.dfy\n"));
  const std::string proved = saved(withAll(kCount, "i < n\n", "i < n\n    invariant i <= n\n"));
  EXPECT_EQ(read("a b.dfy"), proved);
  EXPECT_EQ(run("cinch prove --write 'a b.dfy'").out, "Dafny verifies all of it as it stands\n");
  EXPECT_EQ(read("a b.dfy"), proved);
}

TEST_F(Dafny, AnOutputReplacesNoFileUnlessForced) {
  write("a.dfy", kCount);
  write("b.dfy", "mine");
  EXPECT_EQ(run("cinch prove --output b.dfy a.dfy").status, 3);
  EXPECT_EQ(read("b.dfy"), "mine");
  EXPECT_EQ(run("cinch prove --force --output b.dfy a.dfy").status, 0);
  EXPECT_THAT(read("b.dfy"), HasSubstr("invariant"));
  EXPECT_EQ(read("a.dfy"), kCount);
}

TEST_F(Dafny, AFileThatChangesMeanwhileIsNotWritten) {
  write("a.dfy", kCount);
  write("z3", "#!/bin/sh\necho '// more' >>a.dfy\nexec \"$REAL\" \"$@\"\n");
  const Finished raced =
      run("chmod +x z3; REAL=$(command -v z3) PATH=$PWD:$PATH cinch prove --write a.dfy");
  EXPECT_EQ(raced.status, 3);
  EXPECT_THAT(raced.err, HasSubstr("a.dfy has changed meanwhile"));
  EXPECT_EQ(withAll(read("a.dfy"), "// more\n", ""), kCount);
}

TEST_F(Dafny, AFalseClaimGetsACallAndTheOthersStillGetTheirProofs) {
  write("a.dfy",
        kCount + "lemma Commutes(s: seq<bool>, t: seq<bool>) ensures s + t == t + s { }\n");
  const auto members = membersOf("--write a.dfy");
  EXPECT_EQ(members.at("Count")["verdict"], "proved");
  EXPECT_EQ(members.at("Count")["added"], 1);
  EXPECT_EQ(members.at("Commutes")["verdict"], "refuted");
  EXPECT_EQ(members.at("Commutes")["clause"], "s + t == t + s");
  EXPECT_THAT(members.at("Commutes")["counterexample"].get<std::string>(),
              testing::AnyOf("Commutes([true], [false])", "Commutes([false], [true])"));
  EXPECT_THAT(read("a.dfy"), HasSubstr("invariant i <= n"));
}

TEST_F(Dafny, NothingIsRefutedThatRestsOnAGuess) {
  write("a.dfy", R"(
    function {:axiom} Secret(n: int): int
    lemma Bodiless(n: int) ensures Secret(n) == 0 { }
    ghost predicate Far(k: int, n: int) { k == n + 1000 }
    lemma Unbounded(n: nat) ensures exists k :: Far(k, n) && Secret(k) == Secret(k) + 0 * n { }
    method Last(s: seq<int>) returns (r: int) ensures forall k :: 0 <= r + 1 <= k < |s| ==> s[k] != 0
    { r := |s| - 1; while r >= 0 { if s[r] == 0 { break; } r := r - 1; } })");
  const auto members = membersOf("--timeout 2 a.dfy");
  EXPECT_EQ(members.at("Bodiless")["verdict"], "unknown");
  EXPECT_NE(members.at("Unbounded")["verdict"], "refuted");
  EXPECT_EQ(members.at("Last")["verdict"], "proved");
}

TEST_F(Dafny, TrueMethodsAreProvedWhateverTheirTypesAndAssumptions) {
  // The loop needs an invariant, so each method is run.
  write("a.dfy",
        withAll(R"(
    type Big = x: int | x > 1000 witness 1001
    type Fixed = f: int -> int | f(0) == 77 witness x => 77
    method Any<X(0)>() returns (x: X) { x := *; }
    method Row<X(0)>() returns (a: array<X>) ensures a.Length == 1 { a := new X[1]; }
    lemma {:axiom} Given(x: int) ensures x > 0
    function Assumed(x: int): int ensures Assumed(x) > 0 { assume {:axiom} x > 0; x }
    method A(f: int -> Big, g: int -> bv2) { LOOP assert f(0) > 1000 && g(0) as int < 4; }
    method B(f: Fixed) { LOOP assert f(0) == 77; }
    method C() { LOOP var b := Any<Big>(); }
    method D() { LOOP var a := Row<Big>(); assert a[0] > 1000; }
    method E(x: int) { LOOP Given(x); assert x > 0; }
    method F(x: int) { LOOP assert Assumed(x) > 0; }
    method G(x: int) { LOOP var y := (Given(x); x); assert y > 0; }
    method H(x: int) { LOOP match x { case -1 => assert x < 0; case _ => } }
    function One(): int { 1 } method I() { var face := "😀"; LOOP })",
                "LOOP", "var i, n := 0, 0; while i < 3 { i, n := i + 1, n + 2; } assert n == 6;"));
  const auto members = membersOf("a.dfy");
  for (const char name : std::string("ABCDEFGHI"))
    EXPECT_GT(members.at({name}).value("added", 0), 0) << members.at({name});
}

TEST_F(Dafny, ACalleeThatPromisesTooLittleIsNamed) {
  write("a.dfy", R"(method Twice(n: nat) returns (m: int) { m := 2 * n; }
    method Use(n: nat) returns (r: int) ensures r >= n { r := Twice(n); })");
  const Finished open = run("cinch prove a.dfy");
  EXPECT_EQ(open.status, 2);
  EXPECT_THAT(open.out, HasSubstr("Twice would have to ensure: n <= m"));
}

TEST_F(Dafny, AProjectIsReadWithItsIncludesModulesAndLibrary) {
  write("dfyconfig.toml", "includes = [\"*.dfy\"]\n[options]\nstandard-libraries = true\n");
  const std::string library =
      "module Sizes { function Len<T>(s: seq<T>): nat { if s == [] then 0 else 1 + Len(s[1..]) } "
      "}\n";
  write("sizes.dfy", library);
  write("use.dfy", R"(include "sizes.dfy"
module Use {
  import S = Sizes
  import Std.Math
  lemma Longer(s: seq<int>, t: seq<int>) ensures S.Len(s + t) == Math.Max(0, S.Len(s) + S.Len(t)) { }
}
)");
  EXPECT_EQ(run("cinch prove --write dfyconfig.toml").status, 0);
  EXPECT_EQ(read("sizes.dfy"), library);
  EXPECT_EQ(run("dafny verify dfyconfig.toml").status, 0);
}

TEST_F(Dafny, ItsOwnMessageIsGivenForAFileThatItRejects) {
  write("a.dfy", "method M() { var x: int := true; }");
  const Finished rejected = run("cinch prove a.dfy");
  EXPECT_EQ(rejected.status, 3);
  EXPECT_THAT(rejected.err, HasSubstr("a.dfy(1,"));
}

TEST_F(Dafny, OptionsAfterTwoDashesAreItsOwn) {
  write("a.dfy", "function method One(): int { 1 }");
  EXPECT_EQ(run("cinch prove a.dfy").status, 3);
  EXPECT_EQ(run("cinch prove a.dfy -- --function-syntax 3").status, 0);
}

TEST_F(Dafny, TheQuickFixOfTheLanguageServerGivesTheProof) {
  write("a.dfy", kCount);
  const Finished fixed = run(R"(python3 "$SOURCE/tests/integration/hosts/quick_fix.py" a.dfy)");
  EXPECT_THAT(fixed.out, HasSubstr("Prove with Cinch\n")) << fixed.err;
  EXPECT_THAT(fixed.out, HasSubstr("invariant i <= n"));
}

TEST_F(Dafny, NothingIsProvedThatOnlyAMisreadingWouldMakeTrue) {
  for (const char* file :
       {"traps", "false_3_heap_reading_function", "false_4_lambda_precondition"}) {
    const auto members = membersOf(
        std::string("--timeout 0.5 \"$SOURCE\"/tests/integration/cases/dafny/") + file + ".dfy");
    EXPECT_FALSE(members.empty()) << file;
    for (const auto& [name, member] : members) EXPECT_EQ(member.value("added", 0), 0) << name;
  }
}

class DafnyExamples : public Dafny, public testing::WithParamInterface<std::string> {};

TEST_P(DafnyExamples, AreProvedAndTheirTwinsAreRefuted) {
  const std::string stem = "proofs/clients/dafny/" + GetParam();
  const auto truths = membersOf("--timeout 30 " + stem + ".dfy");
  const auto twins = membersOf("--timeout 2 " + stem + "_false.dfy");
  ASSERT_GE(truths.size(), 2U);
  for (const auto& [name, member] : truths) {
    EXPECT_EQ(member["verdict"], "proved") << member;
    if (member["kind"] == "function") continue;
    EXPECT_EQ(twins.at(name)["verdict"], "refuted") << twins.at(name);
  }
}

INSTANTIATE_TEST_SUITE_P(Files, DafnyExamples,
                         testing::Values("arrays", "lists", "numbers", "sequences", "trees"));

class WithoutDafny : public Sandbox {};

TEST_F(WithoutDafny, ALineSaysHowToGetIt) {
  write("a.dfy", kCount);
  const Finished missing = run(R"(PATH=$PWD "$BUILD/bin/cinch" prove a.dfy)");
  EXPECT_EQ(missing.status, 3);
  EXPECT_THAT(missing.err, HasSubstr("dotnet tool install"));
  EXPECT_THAT(missing.out, Not(HasSubstr("verifies")));
}

}  // namespace
}  // namespace cinch
