#include "rewrite/evaluator.h"
#include "tests/support/terms.h"

namespace cinch {
namespace {

class Evaluating : public OverVariables {
 protected:
  Evaluating()
      : OverVariables(R"((declare-fun open (Int) Int)
          (define-fun-rec power ((e Int)) Int (ite (<= e 0) 1 (* 2 (power (- e 1)))))
          (define-fun-rec endless ((e Int)) Int (+ 1 (endless e))))") {}

  std::string valueOf(const std::string& text, std::int64_t fuel = 1000) {
    const Term term = read(text);
    const Term value = evaluator.termOf(evaluator.run(term, fuel), term.sort());
    return value ? show(value) : "stuck";
  }

  Evaluator evaluator{theory.script.definitions(), &theory.solver};
};

TEST_F(Evaluating, RunsRecursionsOnListsAndPeanoNumbers) {
  EXPECT_EQ(valueOf("(rev (cons 1 (cons 2 nil)))"), "(cons 2 (cons 1 nil))");
  EXPECT_EQ(valueOf("(add (S Z) (S (S Z)))"), "(S (S (S Z)))");
}

TEST_F(Evaluating, IntegersDoNotWrap) {
  EXPECT_EQ(valueOf("(power 64)"), "18446744073709551616");
  EXPECT_EQ(valueOf("(= (- (+ (power 70) 5) (power 70)) 5)"), "true");
  EXPECT_EQ(valueOf("(mod (- (power 70)) 3)"), "2");
}

TEST_F(Evaluating, StopsWhenTheFuelOrTheStackRunsOut) {
  EXPECT_EQ(valueOf("(power 20)", 10), "stuck");
  EXPECT_EQ(valueOf("(endless 0)", 100000000), "stuck");
  EXPECT_EQ(valueOf("(power 3)"), "8");
}

TEST_F(Evaluating, WhatIsUnspecifiedIsStuckUnlessAnotherOperandDecides) {
  for (const std::string term : {"(head nil)", "(div 1 0)", "(open 1)"}) {
    EXPECT_EQ(valueOf(term), "stuck");
    EXPECT_EQ(valueOf("(or (= " + term + " 0) (= (power 0) 1))"), "true");
    EXPECT_EQ(valueOf("(and (= " + term + " 0) (= (power 0) 1))"), "stuck");
  }
}

TEST_F(Evaluating, AWorldDecidesWhatIsUnspecified) {
  struct Sevens : World {
    Value choose(const Symbol* /*symbol*/, std::span<const Value> /*arguments*/) override {
      return Value::small(7);
    }
    Value quantified(const Symbol* /*quantifier*/, std::span<const Value> /*captured*/) override {
      return Value::stuck();
    }
  } world;
  evaluator.setWorld(&world);
  EXPECT_EQ(valueOf("(+ (head nil) (div 1 0) (open 1))"), "21");
}

TEST_F(Evaluating, AHoleIsReportedOnlyIfTheRunLooksAtIt) {
  const Values holes{Value::hole(0), Value::hole(1)};
  const auto run = [&](const char* text) {
    return evaluator.run(*evaluator.compile({read("xs"), read("ys")}, read(text)), holes, 100);
  };
  EXPECT_EQ(run("(len (app ys xs))"), Value::hole(1));
  EXPECT_TRUE(run("(= (app (cons 1 nil) xs) nil)").isFalse());
}

TEST_F(Evaluating, ArraysAreEqualIfTheirElementsAre) {
  const std::string zeros = "((as const (Array Int Int)) 0)";
  EXPECT_EQ(valueOf("(= (store (store " + zeros + " 1 5) 1 0) " + zeros + ")"), "true");
  EXPECT_EQ(valueOf("(= (store " + zeros + " 1 5) " + zeros + ")"), "false");
}

}  // namespace
}  // namespace cinch
