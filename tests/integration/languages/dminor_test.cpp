#include <nlohmann/json.hpp>

#include "tests/support/sandbox.h"

namespace cinch {
namespace {

using testing::AllOf;
using testing::HasSubstr;

class Dminor : public Sandbox {
 protected:
  Finished verify(const std::string& declarations,
                  const std::string& flags = "--timeout 60") const {
    write("p.m", "module P {\n" + declarations + "\n}");
    return run("cinch verify " + flags + " p.m");
  }

  Finished call(const std::string& declarations, const std::string& text) const {
    write("p.m", "module P {\n" + declarations + "\n}");
    write("call", text);
    return run("cinch run p.m - <call");
  }
};

TEST_F(Dminor, AnAccumulatorMayHaveAType) {
  const auto sumOf = [&](const std::string& element, const std::string& start) {
    return verify("f(c : {(" + element +
                  ")*}) : Integer { from x in c let y : Integer where value >= 0 = " + start +
                  " accumulate y + x }");
  };
  EXPECT_EQ(sumOf("Integer where value > 0", "0").status, 0);
  EXPECT_THAT(sumOf("Integer where value > 0", "-1").out, HasSubstr("witness: f({})"));
  EXPECT_THAT(sumOf("Integer", "0").out, HasSubstr("witness: f({-1})"));
}

TEST_F(Dminor, EachKindOfPlaceCanFail) {
  std::istringstream lines(verify("a(x : Any) : Any { x + 1 }\n"
                                  "b(x : Any) : Any { x.f }\n"
                                  "c(x : Any) : Any { x in (Any where value > 0) }\n"
                                  "d(x : Any) : Any { f(x) }\n"
                                  "e(x : Any) : Text { x }\n"
                                  "f(x : Integer) : Any { x : {1} }\n"
                                  "g(x : Integer) : Any { 1 / x }",
                                  "--json")
                               .out);
  std::vector<std::string> failing;
  for (std::string line; std::getline(lines, line);) {
    const auto place = nlohmann::json::parse(line);
    if (place["level"] == "1b")
      failing.push_back(place["line"].dump() + " " + place["check"].get<std::string>());
  }
  EXPECT_THAT(failing, testing::UnorderedElementsAre("2 operand", "3 field", "4 test", "5 argument",
                                                     "6 result", "7 ascription", "8 division"));
}

TEST_F(Dminor, WhatCannotGoWrongIsSafeThoughNoTypeSaysSo) {
  EXPECT_EQ(verify("f(x : Any) : Integer { x in Integer ? x : (1 > 2 ? null.f : 0) }").status, 0);
  EXPECT_EQ(verify("loop(x : Any) : Any where false { loop(x) }").status, 0);
}

TEST_F(Dminor, AnEntityMayHaveMoreFieldsThanItsTypeNames) {
  const Finished result = verify("same(e : { n : {1}; }) : {true} { e == {n => 1} }");
  EXPECT_THAT(result.out, AllOf(HasSubstr("witness: same({"), HasSubstr("n => 1")));
  EXPECT_EQ(result.status, 1);
}

TEST_F(Dminor, ACollectionMayBeginWithAnEmptyEntity) {
  const std::string count = "count(c : {Any*}) : Integer { c.Count }";
  EXPECT_EQ(call(count, "count({{=>}, {=>}})").out, "2\n");
  EXPECT_THAT(verify("f(v : Any) : {false} { v == {{=>}} }").out, HasSubstr("witness: f({{=>}})"));
}

TEST_F(Dminor, AWitnessNamesItsOrderAndRunFollowsIt) {
  const std::string last = "last() : {2} { from x in {1, 2} let y = 0 accumulate x }";
  EXPECT_THAT(verify(last).out, HasSubstr("witness: last() in order {2, 1}\n"));
  EXPECT_EQ(call(last, "last() in order {2, 1}").status, 1);
  EXPECT_EQ(call(last, "last()").out, "2\n");
}

TEST_F(Dminor, ARefinementThatDependsOnTheOrderIsReportedWhereItStands) {
  const std::string use = "\nf(c : Positive) : Any { 0 }";
  const Finished bound = verify(
      "type Positive : {Integer*} where (from x in value let y = 0 accumulate x) > 0;" + use);
  EXPECT_THAT(bound.out, AllOf(HasSubstr("p.m:2:28: error: "), HasSubstr("order")));
  EXPECT_EQ(verify("type Positive : {Integer*} where (from x in value let y = 0 accumulate (x > y "
                   "? x : y)) > 0;" +
                   use)
                .status,
            0);
}

TEST_F(Dminor, AStepMayRelyOnWhatTheStepsBeforeItMade) {
  EXPECT_EQ(verify("type Natural : Integer where value >= 0;\n"
                   "add(total : Natural, n : Natural) : Natural { total + n }\n"
                   "sum(c : {Natural*}) : Natural { from x in c let s = 0 accumulate add(s, x) }")
                .status,
            0);
}

TEST_F(Dminor, TheResultTypeOfAFoldIsItsInvariantOnTheElementsSeen) {
  EXPECT_THAT(verify("sum(c : {Integer*}) : Integer { from x in c let s = 0 accumulate s + x }\n"
                     "twice(c : {Integer*}) : {Integer*} where sum(value) == 2 * sum(c) { from x "
                     "in c let y = {} accumulate x :: x :: y }",
                     "--types --timeout 4")
                  .out,
              HasSubstr("invariant: y in ({Integer*} where sum(value) == 2 * sum(seen))\n"));
}

TEST_F(Dminor, WordsOfOtherLanguagesAreOrdinaryNames) {
  EXPECT_EQ(call("match(var : Integer, val : { operator : Integer; }) : Any { let test = var in "
                 "test + val.operator }",
                 "match(1, {operator => 2})")
                .out,
            "3\n");
}

TEST_F(Dminor, BadInputSaysWhereAndWhy) {
  const auto errorOf = [&](const std::string& text) {
    const Finished result = verify(text);
    EXPECT_EQ(result.status, 3) << text;
    return result.err;
  };
  EXPECT_THAT(
      errorOf("f(x : Intger) : Any { x }"),
      HasSubstr("p.m:2:7: error: there is no type named 'Intger'; did you mean 'Integer'?"));
  EXPECT_THAT(errorOf("f(x : Any) : Any { f(x, x) }"),
              HasSubstr("f takes 1 argument, but this gives 2"));
  EXPECT_THAT(errorOf("f() : Any { y }"), HasSubstr("2:13: error: there is no variable named 'y'"));
  EXPECT_THAT(errorOf("/* f() : Any { 1 }"), HasSubstr("2:1: error: "));
  EXPECT_THAT(
      errorOf("f() : Any { " + std::string(5000, '(') + "1" + std::string(5000, ')') + " }"),
      HasSubstr(CINCH_SANITIZED ? "nested more than 1000 deep" : "nested more than 2000 deep"));
}

}  // namespace
}  // namespace cinch
