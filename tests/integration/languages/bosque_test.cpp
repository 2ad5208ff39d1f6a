#include <gmock/gmock.h>

#include "integration/languages/bosque/notation.h"
#include "integration/languages/bosque/syntax/parser.h"
#include "integration/languages/bosque/typing/typing.h"
#include "integration/text/source.h"

namespace cinch::bosque {
namespace {

using testing::HasSubstr;

constexpr std::size_t kNesting = 200;
constexpr const char* kShapes = R"(
  concept Shape { field name: String; }
  entity Dot provides Shape {}
  entity Box provides Shape { field side: Nat; invariant side > 0; }
  const limit = 2 * 50;
)";

/// The value of `main()`, or how it fails, or `line:column: error`.
std::string outcomeOf(const std::string& text) {
  try {
    TypedProgram typed(parseProgram(text, kNesting));
    const Limits limits{.steps = 100000, .depth = 1000};
    const Input input = typed.inputOf(parseInvocation("main()", kNesting), limits);
    const Execution execution = execute(typed.program(), input, limits);
    if (execution.end == Execution::End::Returned) {
      return notationOf(execution.result, input.entry->result);
    }
    return execution.place == nullptr ? execution.reason : execution.place->failure;
  } catch (const InputError& error) {
    const Position position = Source("", text).positionOf(std::min(error.offset, text.size()));
    return std::to_string(position.line) + ":" + std::to_string(position.column) + ": " +
           error.what();
  }
}

std::string valueOf(const std::string& type, const std::string& body) {
  return outcomeOf("function main(): " + type + " {\n" + body + "\n}" + kShapes);
}

TEST(BosqueLanguage, ALiteralTakesItsTypeFromItsContext) {
  EXPECT_EQ(valueOf("BigInt", "9223372036854775807 + 1"), "9223372036854775808");
  EXPECT_EQ(valueOf("Int", "9223372036854775807 + 1"), "Int overflows");
  EXPECT_EQ(valueOf("Nat", "let fee = if (true) then 3 else 5 in limit - fee"), "97");
  EXPECT_EQ(valueOf("Rational", "1 / 2"), "1R / 2");
  EXPECT_EQ(
      valueOf("BigInt", "List<Int>::fill(2, 9223372036854775807).reduce(0, fn(a, x) => a + x)"),
      "18446744073709551614");
  EXPECT_EQ(valueOf("Nat", "-1"), "2:1: -1 does not fit Nat");
}

TEST(BosqueLanguage, ANatWidensOnlyToATypeThatHoldsIt) {
  EXPECT_EQ(valueOf("BigInt", "let n: Nat = 18446744073709551615 in n"), "18446744073709551615");
  EXPECT_THAT(valueOf("Int", "let n: Nat = 1 in n"), HasSubstr("expected Int, but this is Nat"));
  EXPECT_EQ(valueOf("Int", "List<Bool>@{true}.size()"), "1");
  EXPECT_EQ(valueOf("BigInt", "let n: Nat = 1 in n - 2"), "Nat goes below zero");
}

TEST(BosqueLanguage, DivisionCutsTowardsZero) {
  EXPECT_EQ(valueOf("[Int, Int]", "let x: Int = -7 in [x / 2, x % 2]"), "[-3, -1]");
  EXPECT_EQ(valueOf("Int", "1 / (limit - 100)"), "division by zero");
  EXPECT_EQ(valueOf("Int", "-9223372036854775808 / -1"), "Int overflows");
}

TEST(BosqueLanguage, EachFractionRoundsInItsOwnWay) {
  EXPECT_EQ(valueOf("Float", "0.1 + 0.2"), "0.30000000000000004");
  EXPECT_EQ(valueOf("Decimal", "0.1 + 0.2"), "0.3");
  EXPECT_EQ(valueOf("Decimal", "2 / 3"), "0.666666666666666666");
  EXPECT_EQ(valueOf("Float", "1e308 * 10"), "Float overflows");
}

TEST(BosqueLanguage, StructuresAreProjectedUpdatedAndJoined) {
  EXPECT_EQ(valueOf("[Bool, Int]", "([1, 2] ++ [true]).[0 = 5].[2, 0]"), "[true, 5]");
  EXPECT_EQ(valueOf("{a: Int, c: Int}", "({b = 2, a = 1} ++ {c = 3}).{a = 4}.{c, a}"),
            "{a = 4, c = 3}");
  EXPECT_EQ(valueOf("Shape", R"(Box@{side = 1, name = "b"} <~ {side = 2})"), R"(Box@{"b", 2})");
  EXPECT_EQ(valueOf("Shape", R"(let s: Shape = Dot@{"a"} in s.{name = "b"})"), R"(Dot@{"b"})");
  EXPECT_EQ(valueOf("Shape", R"(Box@{"b", 1}.{side = 0})"), "this breaks the invariant of Box");
  EXPECT_EQ(valueOf("{a: Int, b?: Bool}", "{a = 1}"), "{a = 1}");
}

TEST(BosqueLanguage, EqualityIsStructural) {
  EXPECT_EQ(valueOf("Bool", R"([List<Int>@{1}, Dot@{"a"}] == [List<Nat>@{1}, Dot@{"a"}])"), "true");
  EXPECT_EQ(valueOf("Bool", R"(1 == "1")"), "2:3: Int and String are never equal");
}

TEST(BosqueLanguage, ATestNarrowsWhatItGuards) {
  const std::string bind = R"(let r: {s: Shape | None} = {s = Box@{"b", 7}} in )";
  EXPECT_EQ(valueOf("Nat", bind + "if (r.s == none || r.s istype Dot) then 0 else r.s.side"), "7");
  EXPECT_EQ(valueOf("Bool", bind + "r.s istype Box && r.s.side > 1"), "true");
  EXPECT_THAT(valueOf("Nat", bind + "if (r.s != none) then r.s.side else 0"),
              HasSubstr("this may be Dot, which has no field 'side'"));
}

TEST(BosqueLanguage, ASwitchTakesTheFirstCaseThatMatches) {
  const auto on = [](const std::string& subject) {
    return valueOf("Nat", "let s: Shape | Int = " + subject + R"( in
      switch(s) { case Box@{"a", n} when n > 1 => n case Box@{side = 1} => 10 case limit => 20 case i: Int => 30 })");
  };
  EXPECT_EQ(on(R"(Box@{"a", 2})"), "2");
  EXPECT_EQ(on(R"(Box@{"a", 1})"), "10");
  EXPECT_EQ(on("100"), "20");
  EXPECT_EQ(on("1"), "30");
  EXPECT_EQ(on(R"(Dot@{"a"})"), "no case matches");
  EXPECT_THAT(valueOf("Int", "switch(1) { case Dott => 1 }"), HasSubstr("no type named 'Dott'"));
}

TEST(BosqueLanguage, ListsHaveTheirOperations) {
  const std::string bind =
      "let l = List<Int>::concat(List<Int>::range(1, 4), List<Int>::fill(2, 2)) in ";
  EXPECT_EQ(valueOf("List<Int>", bind + "l.slice(1, 4).map(fn(x) => x * x).filter(fn(x) => x < 9)"),
            "List<Int>@{4, 4}");
  EXPECT_EQ(
      valueOf("[Nat, Nat, Int]", bind + "[l.findIndex(2), l.countIf(fn(x) => x == 2), l.sum()]"),
      "[1, 3, 10]");
  EXPECT_EQ(valueOf("[Int?, Int?]", bind + "[l.findLast(fn(x) => x != 2), l.find(fn(x) => x > 3)]"),
            "[3, none]");
  EXPECT_EQ(valueOf("Int", bind + "l.find(fn(x) => x > 3)"), "the search finds nothing");
  EXPECT_EQ(valueOf("Int", bind + "l.get(5)"), "the index is out of range");
  EXPECT_EQ(valueOf("Bool", bind + "l.someOf(fn(x) => 1 / (x - 2) < 0)"), "true");
  EXPECT_EQ(
      valueOf("Int?", bind + "l.reduce(none, fn(m, x) => if (m == none || x > m) then x else m)"),
      "3");
}

TEST(BosqueLanguage, ALambdaSeesTheNamesWhereItWasWritten) {
  EXPECT_EQ(
      valueOf(
          "Int",
          "let k = 1 in let f = fn(x) => x + k in let k = 10 in f(k) + List<Int>@{1}.map(f).sum()"),
      "13");
}

TEST(BosqueLanguage, ContractsAreRun) {
  const std::string half =
      "function half(n: Int): Int requires n > 0 ensures 2 * $return == n { n / 2 }\n";
  EXPECT_EQ(outcomeOf(half + "function main(): Int { half(0) }"),
            "this call breaks what half requires");
  EXPECT_EQ(outcomeOf(half + "function main(): Int { half(3) }"), "the result breaks this ensures");
}

TEST(BosqueLanguage, ARunThatDoesNotEndIsStopped) {
  EXPECT_EQ(outcomeOf("function main(): Int { main() }"), "its calls nest too deeply");
  EXPECT_EQ(valueOf("Nat", "List<Int>::fill(1000000000000, 0).size()"),
            "a list is too long to hold");
}

TEST(BosqueLanguage, AMistakeGetsItsPositionAndCause) {
  const std::vector<std::pair<std::string, std::string>> mistakes{
      {"function main(): Int {\n  1 +\n}", "3:1: expected an expression, but found '}'"},
      {"function main(): Int { x }", "1:24: 'x' is not defined"},
      {"function main(): Int { \"a }", "1:24: this string is not closed"},
      {"function main(): Int { if (1) then 2 else 3 }", "1:28: expected Bool, but this is Int"},
      {"function main(): Int { main(1) }", "1:24: main takes 0 arguments, but this gives 1"},
      {"function main(): Int ensures main() > 0 { 1 }", "1:30: a contract is run at each call"},
      {"entity A { field a: A; }", "1:8: A has no value"},
      {"concept A provides A {}", "1:9: 'A' provides itself"},
      {"const a = b; const b = a;", "1:24: 'a' is defined by itself"},
      {"function main(): fn() -> Int { 1 }", "1:18: a function can be passed"},
      {"// nothing", "1:11: it has no function"},
      {"function main(): Int { " + std::string(kNesting, '(') + "1", "nested more than 200 deep"}};
  for (const auto& [text, message] : mistakes) EXPECT_THAT(outcomeOf(text), HasSubstr(message));
}

}  // namespace
}  // namespace cinch::bosque
