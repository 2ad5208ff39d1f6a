#include <nlohmann/json.hpp>

#include <sstream>

#include "tests/support/sandbox.h"

namespace cinch {
namespace {

using Json = nlohmann::json;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

class Verify : public Sandbox {
 protected:
  std::vector<Json> findings(const std::string& program,
                             const std::string& flags = "--timeout 60") {
    write("p.bsq", program);
    std::istringstream out(run("cinch verify --json p.bsq " + flags).out);
    std::vector<Json> lines;
    for (std::string line; std::getline(out, line);) lines.push_back(Json::parse(line));
    // A bug may be printed before its turn. A division can also overflow, at the same position.
    std::ranges::stable_sort(lines, {}, [](const Json& line) {
      return std::tuple(line.at("line").get<int>(), line.at("column").get<int>(),
                        line.at("check") == "division");
    });
    return lines;
  }

  /// Such as "overflow 1a", for each place.
  std::vector<std::string> levels(const std::string& program,
                                  const std::string& flags = "--timeout 60") {
    std::vector<std::string> all;
    for (const Json& line : findings(program, flags)) {
      all.push_back(line.at("check").get<std::string>() + " " +
                    line.at("level").get<std::string>());
    }
    return all;
  }
};

TEST_F(Verify, EachPlaceIsCheckedByItself) {
  EXPECT_THAT(levels("function f(l: List<Int>, d: Int): Int { let q = l.get(0) / d in if (d == 0 "
                     "|| l.empty()) then error else q }"),
              ElementsAre("index 1b", "overflow 1b", "division 1b", "error 1a"));
}

/// Nobody knows whether its first place can fail. The second can.
constexpr const char* kOpenPlaceAndBug = R"(
  function next(n: BigInt): BigInt { if (n % 2 == 0) then n / 2 else 3 * n + 1 }
  function after(n: BigInt, k: BigInt): BigInt { if (k <= 0) then n else after(next(n), k - 1) }
  function cycle(n: BigInt, k: BigInt): Int { if (n > 4 && k > 0 && after(n, k) == n) then error else 0 }
  function share(n: BigInt): BigInt { 6 / n })";

TEST_F(Verify, ABugDoesNotWaitForAnOpenPlace) {
  write("p.bsq", kOpenPlaceAndBug);
  const Finished result = run(R"(cinch verify --json --timeout 600 p.bsq >out &
    until [ -s out ]; do sleep 0.05; done; kill $!; head -1 out)");
  EXPECT_EQ(Json::parse(result.out).at("witness"), "share(0)");
}

TEST_F(Verify, ProgressIsForTerminals) {
  write("p.bsq", kOpenPlaceAndBug);
  EXPECT_EQ(run("cinch verify --timeout 0.5 p.bsq").err, "");
  if (!has("script")) GTEST_SKIP() << "there is no way to make a terminal";
  EXPECT_THAT(run("script -qc 'cinch verify --timeout 0.5 p.bsq' /dev/null").out,
              HasSubstr("] places done"));
}

TEST_F(Verify, JobsGiveEachPlaceTheSameLevel) {
  for (const std::string file :
       {"bosque/programs/run_length_bug.bsq", "ocaml/programs/union_find_bug.ml",
        "dminor/schemas/validation_bug.m"}) {
    const auto levelsWith = [&](const std::string& jobs) {
      return run("cinch verify --json --timeout 120 --jobs " + jobs + " proofs/" + file +
                 " | sed 's/,\"verdict.*//' | sort")
          .out;
    };
    const std::string alone = levelsWith("1");
    EXPECT_THAT(alone, testing::AllOf(HasSubstr("1a"), HasSubstr("1b")));
    EXPECT_EQ(levelsWith("3"), alone);
  }
}

TEST_F(Verify, EntryPointsAreThoseMarkedOrElseThoseThatNothingCalls) {
  const std::string share = "function share(n: BigInt): BigInt { 6 / n }\n";
  EXPECT_THAT(levels(share), ElementsAre("division 1b"));
  EXPECT_THAT(levels(share + "function main(n: BigNat): BigInt { share(n + 1) }"),
              ElementsAre("division 1a"));
  EXPECT_THAT(levels(share + "entrypoint function main(): Int { 1 }"), ElementsAre("division 1a"));
  EXPECT_THAT(levels("function a(n: Nat): Int { if (n == 7) then error else b(n) } function b(n: "
                     "Nat): Int { a(n / 2) }"),
              ElementsAre("error 1b"));
}

TEST_F(Verify, AnInputMeetsTheInvariantsOfItsType) {
  EXPECT_THAT(levels("entity E { field n: BigInt; invariant 6 / n > 1; } function f(l: List<E>): "
                     "List<BigInt> { l.map(fn(e) => 1 / (e.n + 5)) }"),
              ElementsAre("division 1a", "division 1a"));
}

TEST_F(Verify, ARecursionThatNeverEndsProvesNothingOfOtherExecutions) {
  EXPECT_THAT(levels(R"(function f(n: BigInt): BigInt { if (n == 5) then 1 + f(n) else n }
                        function main(n: BigInt): BigInt { if (n != 5 && f(n) == 123456) then error else f(5) })"),
              ElementsAre("error 1b"));
}

TEST_F(Verify, WhatHoldsOnlyOnRealNumbersIsNoProof) {
  write("p.bsq",
        "function f(x: Decimal, k: BigInt, j: BigInt): Decimal requires x > 1000.0 && k > 1 && j > "
        "1 && k * j == 998244359987710471 ensures $return == x { x / 3.0 * 3.0 }");
  EXPECT_THAT(run("cinch verify p.bsq --timeout 60").out, HasSubstr("proved for real numbers"));
  EXPECT_THAT(run("cinch verify p.bsq --floats approximate").out, HasSubstr("[1a, approximate]"));
}

TEST_F(Verify, ABoundedProofClaimsNoDepthThatItHasNotCovered) {
  const std::string folder = R"("$SOURCE/tests/integration/cases/verdicts-bosque/")";
  EXPECT_THAT(run("cinch verify --timeout 3 " + folder + "depth_off_by_one.bsq").out,
              testing::ContainsRegex("at most [12] deep\n|witness"));
  EXPECT_THAT(run("cinch verify --timeout 0.5 " + folder + "vacuous_2a.bsq").out,
              Not(HasSubstr("[2a]")));
}

TEST_F(Verify, CodeThatNothingRunsGetsAWarning) {
  const Finished result = run(
      R"(cinch verify "$SOURCE/tests/integration/cases/verdicts-bosque/unreached_is_proved.bsq")");
  EXPECT_THAT(result.err, HasSubstr("warning: no entry point reaches forgotten"));
  EXPECT_THAT(result.err, HasSubstr("warning: no arguments meet what typo requires"));
}

TEST_F(Verify, ACachedWitnessCountsOnlyIfItStillFailsFromAnEntryPoint) {
  write("a.bsq", "function f(g: fn(Int) -> Int, n: Int): Int { if (g(n) == 7) then error else 0 }");
  for (int i = 0; i < 3; ++i)
    EXPECT_THAT(run("cinch verify a.bsq --cache c").out, HasSubstr("witness: f(fn(x) => 7,"));
  const std::string share = "function share(a: BigInt, n: BigInt): BigInt { a / n }\n";
  EXPECT_THAT(levels(share, "--cache c"), ElementsAre("division 1b"));
  EXPECT_THAT(
      levels(share + "entrypoint function main(a: BigInt): BigInt { share(a, 4) }", "--cache c"),
      ElementsAre("division 1a"));
}

TEST_F(Verify, EachWitnessFailsAtItsPlaceWhenItIsRun) {
  for (const char* name :
       {"availability", "havoc", "filter_length", "large_input", "large_table"}) {
    const std::string path = std::string("proofs/bosque/paper/") + name + "_bug.bsq";
    const std::vector<Json> lines = findings(read(path));
    const auto found =
        std::ranges::find_if(lines, [](const Json& line) { return line.contains("witness"); });
    ASSERT_NE(found, lines.end()) << name;
    const Finished result =
        run("cinch run p.bsq '" + found->at("witness").get<std::string>() + "'");
    EXPECT_EQ(result.status, 1) << result.err;
    EXPECT_THAT(result.out, HasSubstr("p.bsq:" + found->at("line").dump() + ":" +
                                      found->at("column").dump() + ": error"));
  }
}

TEST_F(Verify, ALargeWitnessIsWrittenBriefly) {
  const Json line = findings(
                        "function f(l: List<Int>): Int { if (l.size() > 50000 && l.allOf(fn(x) => "
                        "x == 7)) then error else 0 }")
                        .at(0);
  EXPECT_THAT(line.at("witness").get<std::string>(),
              testing::MatchesRegex(R"(f\(List<Int>::fill\([0-9]+, 7\)\))"));
}

TEST_F(Verify, ALongWitnessIsFoundAsRunsOfEqualElements) {
  EXPECT_THAT(levels(R"(function f(l: List<Int>): Bool {
    if (l.countIf(fn(x) => x > 5) == 300 && l.countIf(fn(x) => x < 0) == 200) then error else true })"),
              ElementsAre("error 1b"));
}

TEST_F(Verify, ALoopNeedsNoInvariant) {
  EXPECT_THAT(levels(R"(
    function go(l: List<Int>, i: Nat, best: Nat): Nat {
      if (i >= l.size()) then best else go(l, i + 1, if (l.get(i) < l.get(best)) then i else best) }
    function argmin(l: List<Int>): Nat requires l.size() > 0
      ensures $return < l.size() && l.allOf(fn(x) => l.get($return) <= x) { go(l, 1, 0) })"),
              ElementsAre("overflow 1a", "index 1a", "index 1a", "ensures 1a", "index 1a"));
}

TEST_F(Verify, AReductionOfARangeIsALoop) {
  const std::string total =
      "function f(l: List<BigInt>): BigInt ensures $return == l.sum() { List<Nat>::range(";
  const std::string rest = ", l.size()).reduce(0I, fn(a, i) => a + l.get(i)) }";
  EXPECT_THAT(levels(total + "0" + rest), ElementsAre("ensures 1a", "index 1a"));
  EXPECT_THAT(levels(total + "1" + rest), ElementsAre("ensures 1b", "index 1a"));
}

TEST_F(Verify, AnInductionOnARangeGoesByItsEnd) {
  EXPECT_THAT(levels(R"(
    function evens(n: BigNat): BigNat requires n < 1000000 ensures $return == (n + 1) / 2 {
      List<BigNat>::range(0, n).filter(fn(i) => i % 2 == 0).size() })"),
              ElementsAre("ensures 1a"));
}

TEST_F(Verify, ATotalOfBoundedProductsDoesNotOverflow) {
  const auto invoice = [](const std::string& price) {
    return "entity Line { field n: Nat; field price: Nat; invariant n <= 1000 && price <= " +
           price +
           "; } function total(l: List<Line>): Nat requires l.size() <= 10000 { l.reduce(0n, fn(a, "
           "x) => a + x.n * x.price) }";
  };
  EXPECT_THAT(levels(invoice("100000")), ElementsAre("overflow 1a", "overflow 1a"));
  EXPECT_THAT(levels(invoice("10000000000000000")), ElementsAre("overflow 1b", "overflow 1a"));
}

TEST_F(Verify, NoCharacterComesBeforeTheFirst) {
  const auto below = [&](const std::string& bound) {
    return levels("function f(s: String): Int { if (s.size() == 1 && s < " + bound +
                  ") then error else 0 }");
  };
  EXPECT_THAT(below(R"("\u{0}")"), ElementsAre("error 1a"));
  EXPECT_THAT(below(R"("\u{1}")"), ElementsAre("error 1b"));
}

TEST_F(Verify, APercentageOfAnAmountIsNoMoreThanThatAmount) {
  const auto net = [](const std::string& most) {
    return "function net(cents: Nat, off: Nat): Nat requires cents <= 1000000000 && off <= " +
           most + " { cents - cents * off / 100 }";
  };
  EXPECT_THAT(levels(net("100")), ElementsAre("overflow 1a", "overflow 1a"));
  EXPECT_THAT(levels(net("101")), ElementsAre("overflow 1b", "overflow 1a"));
}

TEST_F(Verify, AProductThatStandsOnlyInALambdaNeedsNoInduction) {
  const Json line = findings(
                        "function f(l: List<BigInt>, k: BigInt): Bool requires k > 0 && "
                        "l.allOf(fn(x) => x > 0) ensures $return { l.allOf(fn(x) => x * k > 0) }")
                        .at(0);
  EXPECT_EQ(line.at("method"), "the function alone");
}

TEST_F(Verify, WhatIsAskedOfAListCarriesToAReductionOfItsFilter) {
  const auto best = [](const std::string& kept) {
    return "function best(l: List<BigInt>, k: BigInt): BigInt? ensures $return != none ==> "
           "l.allOf(fn(x) => x < 0 || k * $return <= k * x) { l.filter(fn(x) => " +
           kept + ").reduce(none, fn(b, x) => if (b == none || k * x < k * b) then x else b) }";
  };
  EXPECT_THAT(levels(best("x >= 0")), ElementsAre("ensures 1a"));
  EXPECT_THAT(levels(best("x > 0")), ElementsAre("ensures 1b"));
}

TEST_F(Verify, AReductionInALambdaKnowsWhatHoldsOfTheOuterList) {
  const auto totals = [](const std::string& summed) {
    return "function f(ll: List<List<Nat>>, m: List<Nat>): Nat requires ll.size() <= 100 && "
           "ll.allOf(fn(l) => l.size() <= 200 && l.allOf(fn(x) => x <= 255)) { ll.map(fn(l) => " +
           summed + ".sum()).sum() }";
  };
  EXPECT_THAT(levels(totals("l")), ElementsAre("overflow 1a", "overflow 1a"));
  EXPECT_THAT(levels(totals("m")), ElementsAre("overflow 1b", "overflow 1b"));
}

TEST_F(Verify, ATableOfCountsDoesNotOverflow) {
  EXPECT_THAT(levels(R"(
    function histogram(l: List<Nat>): List<Nat> requires l.allOf(fn(x) => x < 10) {
      l.reduce(List<Nat>::fill(10, 0), fn(h, x) =>
        List<Nat>::concat(h.slice(0, x), List<Nat>@{h.get(x) + 1}, h.slice(x + 1, 10))) })"),
              ElementsAre("index 1a", "index 1a", "overflow 1a", "index 1a", "overflow 1a"));
}

TEST_F(Verify, WhatHoldsOfNeighboursCarriesAlongAList) {
  const auto least = [](const std::string& first) {
    return "function least(l: List<Int>): Int requires !l.empty() && List<Nat>::range(" + first +
           ", l.size()).allOf(fn(i) => l.get(i - 1) <= l.get(i)) ensures l.allOf(fn(x) => $return "
           "<= x) { l.get(0) }";
  };
  EXPECT_THAT(levels(least("1")), testing::Each(HasSubstr("1a")));
  EXPECT_THAT(levels(least("2")), testing::Contains("ensures 1b"));
}

TEST_F(Verify, NumbersFromARisingCounterAreDistinct) {
  EXPECT_THAT(levels(R"(
    entity User { field id: BigNat; field name: String; }
    function number(l: List<String>): List<User>
      ensures $return.allOf(fn(u) => $return.countIf(fn(v) => v.id == u.id) == 1) {
      l.reduce({next = 1N, out = List<User>@{}}, fn(s, name) =>
        {next = s.next + 1, out = s.out.append(List<User>@{User@{s.next, name}})}).out })"),
              ElementsAre("ensures 1a"));
}

TEST_F(Verify, UnrollingEndsWhereAListIsKnownToEnd) {
  const auto parse = [](const std::string& digits) {
    return "function parse(l: List<Int>): Int requires l.size() <= " + digits +
           " && l.allOf(fn(d) => 0 <= d && d <= 9) { l.reduce(0, fn(a, d) => 10 * a + d) }";
  };
  EXPECT_THAT(levels(parse("18")), ElementsAre("overflow 1a", "overflow 1a"));
  EXPECT_THAT(levels(parse("20")), ElementsAre("overflow 1b", "overflow 1b"));
}

TEST_F(Verify, APartialProofSaysWhatItCovers) {
  const Json line = findings(
                        "entity N { field next: N?; } function size(n: N?): Nat { if (n == none) "
                        "then 0 else size(n.next) + 1 }",
                        "--timeout 3")
                        .at(0);
  EXPECT_EQ(line.at("level"), "2a");
  EXPECT_THAT(line.at("covered").get<std::string>(), HasSubstr("at most"));
  EXPECT_THAT(line.at("searched").get<std::string>(),
              testing::EndsWith(" random inputs; induction; unrolling"));
  EXPECT_EQ(run("cinch verify --timeout 0.3 p.bsq").status, 2);
}

TEST_F(Verify, AProgramWithNoEncodingIsStillTested) {
  const std::string loop =
      "function go(n: Nat, k: fn(Int) -> Int): Int { if (n == 0) then k(0) else go(n - 1, fn(x) => "
      "k(x) + 1) }";
  const std::vector<Json> lines = findings(
      loop + "function main(n: Nat): Int { 1 / (go(n % 9, fn(x) => x) - 2) }", "--timeout 2");
  EXPECT_EQ(lines.front().at("level"), "2b");
  EXPECT_THAT(lines.front().at("searched").get<std::string>(), HasSubstr("ever larger functions"));
  EXPECT_TRUE(std::ranges::any_of(lines, [](const Json& line) {
    return line.at("check") == "division" && line.at("level") == "1b";
  }));
}

TEST_F(Verify, TheEncodingOfFractionsDecidesWhatRoundingCounts) {
  const std::string program =
      "function f(x: Float): Float requires 0 <= x && x <= 1 ensures $return >= x ensures $return "
      "- x == 0.1 { x + 0.1 }";
  EXPECT_TRUE(findings(program, "--floats approximate").back().value("approximate", false));
  for (const char* flags : {"", "--floats approximate"})
    EXPECT_THAT(levels(program, flags), testing::Contains("ensures 1b"));
  for (const char* encoding : {"conservative", "exact"}) {
    const std::string flags = std::string("--timeout 60 --floats ") + encoding;
    EXPECT_THAT(levels(program, flags),
                ElementsAre("ensures 1a", "ensures 1b", "overflow 1a", "overflow 1a"))
        << encoding;
  }
}

TEST_F(Verify, ADiagnosticShowsTheLineAndTheWitness) {
  write("p.bsq", "function f(n: BigInt): BigInt {\n  10 / (n - 3)\n}\n");
  EXPECT_THAT(run("cinch verify p.bsq").out,
              HasSubstr("p.bsq:2:6: error: division by zero, in f [1b]\n    10 / (n - 3)\n       "
                        "^\n  witness: f(3)\n"));
  EXPECT_EQ(run("cinch run p.bsq 'f(8)'").out, "2\n");
}

TEST_F(Verify, BadInputHasTheStatusThree) {
  write("p.bsq", "function f(n: Nat): Nat requires n > 1 { n }");
  write("bad.bsq", "function f(): Int { true }");
  for (const char* command : {"verify bad.bsq", "verify missing.bsq", "run p.bsq 'f(1)'",
                              "run p.bsq 'f(-2)'", "run p.bsq 'g(2)'", "run p.bsq 'f(2'"}) {
    const Finished result = run(std::string("cinch ") + command);
    EXPECT_EQ(result.status, 3) << command;
    EXPECT_THAT(result.err, HasSubstr("error")) << command;
  }
}

TEST_F(Verify, ALegacyCodePageIsTakenInACommentAndRefusedInAString) {
  write("p.bsq", "// caf\xE9\nfunction f(): Nat { \"é\".size() }");
  EXPECT_EQ(run("cinch run p.bsq 'f()'").out, "1\n");
  write("p.bsq", "function f(): Nat { \"\x82\xA0\".size() }");
  EXPECT_THAT(run("cinch run p.bsq 'f()'").err,
              HasSubstr("p.bsq:1:22: error: the byte 0x82 is not UTF-8"));
}

TEST_F(Verify, SarifListsWhatIsNotProved) {
  run("cinch verify proofs/bosque/paper/large_input_bug.bsq --sarif out.sarif");
  const Json results = Json::parse(read("out.sarif")).at("runs").at(0).at("results");
  ASSERT_EQ(results.size(), 1);
  EXPECT_EQ(results[0].at("ruleId"), "error");
  EXPECT_EQ(results[0].at("locations").at(0).at("physicalLocation").at("region").at("startLine"),
            4);
  EXPECT_EQ(
      Json::parse(run("cinch verify proofs/bosque/paper/peano.bsq --sarif").out).at("version"),
      "2.1.0");
}

TEST_F(Verify, TheReportShowsTheInduction) {
  EXPECT_EQ(run("cinch verify proofs/bosque/paper/peano.bsq --report r.html").status, 0);
  EXPECT_THAT(read("r.html"), HasSubstr("induction on"));
}

TEST_F(Verify, TheCacheKeepsAProofAboutTuples) {
  const std::string program =
      "function f(l: List<[BigInt, BigInt]>): BigInt ensures $return == l.map(fn(p) => p.0).sum() "
      "{ l.reduce(0, fn(a, p) => a + p.0) }";
  EXPECT_EQ(findings(program, "--timeout 60 --cache kept").at(0).at("level"), "1a");
  EXPECT_TRUE(findings(program, "--timeout 60 --cache kept").at(0).contains("cached"));
}

TEST_F(Verify, TheCacheKeepsProofsAndWitnessesUntilTheProgramChanges) {
  std::string program = read("proofs/bosque/paper/peano.bsq") +
                        "function g(n: Int): Int { if (n == 40) then error else 0 }";
  const std::string flags = "--timeout 60 --cache c";
  for (const Json& line : findings(program, flags)) EXPECT_FALSE(line.contains("cached"));
  for (const Json& line : findings(program, flags)) EXPECT_TRUE(line.contains("cached")) << line;
  program.replace(program.find("add(x, z)"), 9, "add(Succ@{x}, z)");
  EXPECT_THAT(findings(program, flags).at(0).dump(),
              testing::AllOf(HasSubstr("1b"), Not(HasSubstr("cached"))));
}

}  // namespace
}  // namespace cinch
