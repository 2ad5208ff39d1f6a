#include <fmt/format.h>
#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <ranges>
#include <set>

#include "integration/formats/text/source.h"
#include "tests/support/subjects.h"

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
    const verifier::CallResult result =
        subjectOf(Source("", text), {kNesting})
            ->run(Source("", "main()"), {.steps = 100000, .depth = 1000}, {});
    return result.end == verifier::Execution::End::Failed ? result.place.failure : result.text;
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

TEST(BosqueLanguage, ListsHaveEndsExtremesAndPositions) {
  const std::string l = "let l = List<Int>@{3, -4, 3, 5} in ";
  EXPECT_EQ(valueOf("[Int, Int, Int, Int, Int]",
                    l + "[l.front(), l.back(), l.min(), max(l), abs(min(l.get(1), 0))]"),
            "[3, 5, -4, 5, 4]");
  EXPECT_EQ(valueOf("List<Int>", l + "l.set(0, 7).reverse()"), "List<Int>@{5, 3, -4, 7}");
  EXPECT_EQ(valueOf("List<Int>", l + "l.map(fn(x, i) => x * i).filter(fn(x, i) => i != 1)"),
            "List<Int>@{0, 6, 15}");
  EXPECT_EQ(
      valueOf("[Int?, Nat, Bool]", l + "[l.findLast(fn(x, i) => i < 2), l.count(3), l.has(4)]"),
      "[-4, 2, false]");
  EXPECT_EQ(valueOf("Int", l + "l.reduceOrdered(0, fn(total, x, i) => 2 * total + x + i)"), "30");
  EXPECT_EQ(valueOf("Int", "List<Int>@{}.back()"), "there is no element");
  EXPECT_EQ(valueOf("Nat", l + "l.set(4, 0).size()"), "the index is out of range");
  EXPECT_EQ(valueOf("Int", "abs(-9223372036854775808)"), "Int overflows");
}

TEST(BosqueLanguage, ListsArePaired) {
  const std::string l = "let l = List<Int>@{1, 2} in ";
  EXPECT_EQ(valueOf("List<[Int, Bool]>", l + "l.zip(l.map(fn(x) => x > 1))"),
            "List<[Int, Bool]>@{[1, false], [2, true]}");
  EXPECT_EQ(valueOf("Nat", l + "l.zip(l.append(3)).size()"), "the lists differ in size");
  EXPECT_EQ(valueOf("List<[Int, Int]>", l + "l.join(l, fn(x, y) => x <= y)"),
            "List<[Int, Int]>@{[1, 1], [1, 2], [2, 2]}");
  EXPECT_EQ(valueOf("String", R"(List<String>@{"b", "ab", "a"}.sort().join("-"))"), R"("a-ab-b")");
}

RC_GTEST_PROP(BosqueLanguage, SetsMapsAndSortingAgreeWithThoseOfCpp, ()) {
  using Numbers = std::vector<int>;
  const auto any = [] {
    return *rc::gen::resize(
        8, rc::gen::container<Numbers>(rc::gen::resize(100, rc::gen::inRange(-3, 6))));
  };
  const auto listOf = [](const auto& numbers) {
    return fmt::format("List<Int>@{{{}}}", fmt::join(numbers, ", "));
  };
  const Numbers a = any();
  const Numbers b = any();
  const auto gives = [&](const std::string& expression, const auto& expected) {
    return valueOf("Bool", fmt::format("let a = {}, b = {} in {} == {}", listOf(a), listOf(b),
                                       expression, listOf(expected))) == "true";
  };
  const std::set<int> s(a.begin(), a.end());
  const std::set<int> t(b.begin(), b.end());
  std::array<Numbers, 3> combined;
  std::ranges::set_union(s, t, std::back_inserter(combined[0]));
  std::ranges::set_intersection(s, t, std::back_inserter(combined[1]));
  std::ranges::set_difference(s, t, std::back_inserter(combined[2]));
  RC_ASSERT(gives("a.toSet().union(b.toSet()).toList()", combined[0]));
  RC_ASSERT(gives("a.toSet().intersection(b.toSet()).toList()", combined[1]));
  RC_ASSERT(gives("b.reduce(a.toSet(), fn(s, x) => s.remove(x)).toList()", combined[2]));
  RC_ASSERT(gives("a.toSet().difference(b.toSet()).toList()", combined[2]));
  Numbers sorted = a;
  std::ranges::stable_sort(sorted, {}, [](int x) { return x / 2; });
  RC_ASSERT(gives("a.sort(fn(x, y) => x / 2 < y / 2)", sorted));
  std::map<int, int> last;
  Numbers firsts;
  for (const int x : a) {
    last[x / 2] = x;
    if (std::ranges::count(firsts, x) == 0) firsts.push_back(x);
  }
  RC_ASSERT(gives("a.unique()", firsts));
  RC_ASSERT(gives("a.map(fn(x) => [x / 2, x]).toMap().values()", std::views::values(last)));
}

TEST(BosqueLanguage, AMapIsReadAndWrittenByKey) {
  const std::string m = R"(let m = Map<String, Int>@{"b" => 2, "a" => 1} in )";
  EXPECT_EQ(valueOf("Map<String, Int>",
                    m + R"(m.set("a", 5).add("c", 3).remove("b").map(fn(k, v) => v + 1))"),
            R"(Map<String, Int>@{"a" => 6, "c" => 4})");
  EXPECT_EQ(
      valueOf("[Int?, Set<String>]", m + R"([m.tryGet("c"), m.filter(fn(k, v) => v > 1).keys()])"),
      R"([none, Set<String>@{"b"}])");
  EXPECT_EQ(valueOf("String", m + R"(m.reduce("", fn(all, k, v) => all + k))"), R"("ab")");
  EXPECT_EQ(valueOf("Int", m + R"(m.get("c"))"), "the map has no such key");
  EXPECT_EQ(valueOf("Nat", m + R"(m.add("a", 0).size())"), "the map already has this key");
}

TEST(BosqueLanguage, KeysOfAnyShapeHaveOneOrder) {
  EXPECT_EQ(
      valueOf(
          "Bool",
          R"(Set<[Shape?, Bool]>@{[Box@{"a", 2}, true], [none, false], [Dot@{"b"}, true], [Box@{"a", 2}, false]} ==
Set<[Shape?, Bool]>@{[Box@{"a", 2}, false], [Dot@{"b"}, true], [Box@{"a", 2}, true], [none, false], [none, false]})"),
      "true");
  EXPECT_EQ(valueOf("Bool", R"(ISOTime@{1} < ISOTime@{2} && "Z" < "a" && "a" <= "ab")"), "true");
  EXPECT_EQ(valueOf("Nat", "Set<ContentHash>@{ContentHash@{1}, ContentHash@{1}}.size()"), "1");
  EXPECT_THAT(valueOf("Nat", "Set<[Float]>@{}.size()"),
              HasSubstr("[Float] is no key type, for it holds Float"));
}

TEST(BosqueLanguage, AListMatchesEmptyOrCons) {
  EXPECT_EQ(valueOf("List<Int>",
                    "switch(List<Int?>@{1, none, 3}) { case empty => empty case cons@{x, "
                    "cons@{none, _}} when x istype Int => cons(x, empty) case _ => error }"),
            "List<Int>@{1}");
  EXPECT_EQ(valueOf("Int", "switch(List<Int>@{1}) { case empty => 0 case _ => 1 }"), "1");
}

TEST(BosqueLanguage, AnyHoldsEachTypeOfTheProgramAndSomeAllButNone) {
  EXPECT_EQ(
      valueOf(
          "Int",
          "let x: Any = List<Int>@{4} in switch(x) { case l: List<Int> => l.get(0) case _ => 0 }"),
      "4");
  EXPECT_THAT(valueOf("Some", "none"), HasSubstr("expected Some, but this is None"));
}

TEST(BosqueLanguage, AProgramKeepsItsOwnNames) {
  EXPECT_EQ(outcomeOf(R"(
    entity Set { field n: Int; }
    entity cons { field n: Int; }
    typedef Any = Bool;
    const Map = 3;
    const UUID = 4;
    function min(a: Int, b: Int): Int { a + b }
    function insert(x: Int): Int { x }
    function main(): [Int, Any, Nat, Int, List<Int>] {
      [min(Set@{1}.n, cons(2).n), Map < 4, switch(List<Int>@{7}) { case empty => empty.size() },
       switch(5) { case UUID => 0 case _ => 1 }, List<Int>@{2, 1}.sort()]
    })"),
            "[3, true, 1, 1, List<Int>@{1, 2}]");
}

TEST(BosqueLanguage, ANearMissIsToldWhatToWrite) {
  EXPECT_THAT(valueOf("Int", "return 1;"), HasSubstr("2:1: BosqueIR has no 'return'"));
  EXPECT_THAT(outcomeOf("namespace Main;"), HasSubstr("1:1: BosqueIR has no 'namespace'"));
  EXPECT_THAT(valueOf("Bool", "limit.is<Int>()"), HasSubstr("write 'value istype Int'"));
  EXPECT_THAT(valueOf("Int", "List<Int>@{}.reduce(fn(a, x) => a, 0)"),
              HasSubstr("the start comes first"));
  EXPECT_THAT(valueOf("Decimal", "let n: Nat = 1 in 1.5d * n"),
              HasSubstr("convert the Nat with .toDecimal()"));
  EXPECT_THAT(valueOf("Int", "List<Int>@{}.frnt()"), HasSubstr("did you mean 'front'?"));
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
  EXPECT_EQ(valueOf("Nat", "List<Int>::fill(1000000000000, 0).size()"), "it needs too much memory");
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
