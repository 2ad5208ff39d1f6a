#include <gmock/gmock.h>

#include "tests/support/theory.h"

namespace cinch {
namespace {

const std::string kFibonacci =
    "(define-fun-rec fib ((n Int)) Int (ite (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))";
const std::string kPower =
    "(define-fun-rec pow ((x Int) (n Int)) Int (ite (<= n 0) 1 (* x (pow x (- n 1)))))";
const std::string kOccurrences = R"(
  (define-sort Row () (Array Int Int))
  (define-fun-rec occ ((a Row) (n Int) (x Int)) Int
    (ite (<= n 0) 0 (+ (occ a (- n 1) x) (ite (= (select a (- n 1)) x) 1 0)))))";
constexpr Options kProofOnly = briefSearch(Options::Only::Prove);

TEST(Loops, TheInvariantComesFromTheGoalWithACounterForItsBound) {
  EXPECT_EQ(verdictOn(kFibonacci + R"(
    (define-fun-rec go ((n Int) (i Int) (a Int) (b Int)) Int (ite (>= i n) a (go n (+ i 1) b (+ a b))))
    (prove (forall ((n Int)) (=> (>= n 0) (= (go n 0 0 1) (fib n))))))"),
            Verdict::Proved);
}

TEST(Loops, APolynomialInvariantComesFromTestRuns) {
  EXPECT_EQ(verdictOn(R"(
    (define-fun-rec go ((n Int) (i Int) (x Int) (y Int) (z Int)) Int
      (ite (>= i n) x (go n (+ i 1) (+ x y) (+ y z) (+ z 6))))
    (prove (forall ((n Int)) (=> (>= n 0) (= (go n 0 0 1 6) (* n n n))))))"),
            Verdict::Proved);
}

TEST(Loops, AnInvariantMayDependOnAMode) {
  EXPECT_EQ(verdictOn(withPrelude(R"(
    (declare-datatype Gate ((gate (open Bool) (paid Int) (passed Int))))
    (define-fun step ((g Gate) (coin Int)) Gate
      (ite (> coin 0) (gate true (+ (paid g) 1) (passed g))
        (ite (open g) (gate false (paid g) (+ (passed g) 1)) g)))
    (define-fun-rec run ((xs List) (g Gate)) Gate (match xs ((nil g) ((cons x r) (run r (step g x))))))
    (prove (forall ((xs List)) (let ((g (run xs (gate false 0 0)))) (<= (passed g) (paid g))))))")),
            Verdict::Proved);
}

TEST(Loops, AnInvariantMayHoldOfEachPositionSoFar) {
  EXPECT_EQ(verdictOn(R"(
    (define-fun-rec fill ((a (Array Int Int)) (n Int) (x Int) (i Int)) (Array Int Int)
      (ite (>= i n) a (fill (store a i x) n x (+ i 1))))
    (prove (forall ((a (Array Int Int)) (n Int) (x Int) (k Int))
      (=> (<= 0 k) (< k n) (= (select (fill a n x 0) k) x)))))"),
            Verdict::Proved);
}

TEST(Loops, WhatHoldsInEachTestRunIsStillNotBelieved) {
  EXPECT_EQ(verdictOn(R"(
    (define-fun-rec go ((n Int) (i Int) (s Int)) Int
      (ite (>= i n) s (go n (+ i 1) (ite (= i 123456789) s (+ s 2)))))
    (prove (forall ((n Int)) (=> (>= n 0) (= (go n 0 0) (* 2 n))))))",
                      kProofOnly),
            Verdict::Unknown);
}

TEST(Loops, ADefinitionThatWasProvedAsAGoalIsNoLemma) {
  const GoalReport report = Theory(kFibonacci + R"(
    (define-fun-rec go ((n Int) (a Int) (b Int)) Int (ite (<= n 0) a (go (- n 1) b (+ a b))))
    (prove (forall ((n Int)) (= (fib n) (ite (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))))
    (prove (forall ((n Int)) (=> (>= n 0) (= (go n 0 1) (fib n))))))")
                                .report();
  EXPECT_EQ(report.verdict, Verdict::Proved);
  EXPECT_THAT(report.lemmas, testing::Each(testing::Not(testing::HasSubstr("ite"))));
}

TEST(Frames, ASwapKeepsEachCount) {
  EXPECT_EQ(verdictOn(kOccurrences + R"(
    (prove (forall ((a Row) (n Int) (i Int) (j Int) (x Int)) (=> (<= 0 i) (< i n) (<= 0 j) (< j n)
      (= (occ (store (store a i (select a j)) j (select a i)) n x) (occ a n x))))))"),
            Verdict::Proved);
}

TEST(Frames, ASwapWithAnElementOutsideTheRangeDoesNot) {
  EXPECT_EQ(verdictOn(kOccurrences + R"(
    (prove (forall ((a Row) (n Int) (i Int) (j Int) (x Int)) (=> (<= 0 i) (< i n) (<= 0 j) (<= j n)
      (= (occ (store (store a i (select a j)) j (select a i)) n x) (occ a n x))))))"),
            Verdict::Refuted);
}

TEST(Numbers, ALawMayHoldOfNaturalNumbersOnly) {
  EXPECT_EQ(verdictOn(kPower + R"(
    (define-fun-rec fast ((x Int) (n Int) (a Int)) Int (ite (<= n 0) a
      (ite (= (mod n 2) 0) (fast (* x x) (div n 2) a) (fast x (- n 1) (* a x)))))
    (prove (forall ((x Int) (n Int)) (= (fast x n 1) (pow x n)))))"),
            Verdict::Proved);
}

TEST(Numbers, AFunctionIsFoundToBeMonotone) {
  EXPECT_EQ(verdictOn(kPower + R"(
    (declare-datatype Tree ((leaf) (node (left Tree) (right Tree))))
    (define-fun-rec size ((t Tree)) Int (match t ((leaf 0) ((node l r) (+ 1 (size l) (size r))))))
    (define-fun-rec height ((t Tree)) Int (match t ((leaf 0)
      ((node l r) (+ 1 (ite (> (height l) (height r)) (height l) (height r)))))))
    (prove (forall ((t Tree)) (< (size t) (pow 2 (height t))))))"),
            Verdict::Proved);
}

TEST(Numbers, AnInequalityMayStartLateAndNeedTwoBaseCases) {
  EXPECT_EQ(verdictOn(kPower + kFibonacci + R"(
    (prove (forall ((n Int)) (=> (>= n 6) (> (pow 2 n) (* 7 (fib n)))))))"),
            Verdict::Proved);
}

}  // namespace
}  // namespace cinch
