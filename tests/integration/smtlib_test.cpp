#include <gmock/gmock.h>

#include "tests/support/theory.h"

namespace cinch {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

std::string diagnosticOf(const std::string& bytes) {
  const Source source("a.smt2", bytes);
  try {
    const Theory theory(source.text());
  } catch (const InputError& error) {
    return source.diagnostic(error);
  }
  return "no error";
}

TEST(Input, TipPolymorphismAndLambdasAreRead) {
  EXPECT_EQ(verdictOn(R"(
    (declare-datatype list (par (a) ((nil) (cons (head a) (tail (list a))))))
    (define-fun-rec map (par (a b) (((f (=> a b)) (xs (list a))) (list b)))
      (match xs ((nil (_ nil b)) ((cons x r) (cons (@ f x) (map f r))))))
    (prove (par (a) (forall ((xs (list a))) (= (map (lambda ((x a)) x) xs) xs)))))"),
            Verdict::Proved);
}

TEST(Input, OlderDatatypesAndTestersAreRead) {
  EXPECT_EQ(verdictOn(R"(
    (declare-datatypes (T) ((Lst nil (cons (hd T) (tl Lst)))))
    (define-sort Ints () (Lst Int))
    (define-fun-rec size ((xs Ints)) Int (ite (is-nil xs) 0 (+ 1 (size (tl xs)))))
    (assert-not (forall ((xs Ints)) (! (>= (size xs) 0) :pattern ((size xs))))))"),
            Verdict::Proved);
}

TEST(Input, SortParametersMayBeDeclared) {
  EXPECT_EQ(verdictOn(R"((declare-sort-parameter A) (define-fun same ((x A)) A x)
    (assert (not (= (same 1) (ite (same true) 1 2)))))"),
            Verdict::Proved);
}

TEST(Input, APolymorphicFunctionMayDoArithmetic) {
  const std::string larger = "(define-fun larger (par (t) (((x t) (y t)) t)) (ite (<= x y) y x))";
  EXPECT_EQ(verdictOn(larger + "(prove (forall ((x Int)) (>= (larger x 3) 3)))"), Verdict::Proved);
  EXPECT_THAT(Theory(larger + "(prove (par (t) (forall ((x t)) (= (larger x x) x))))", kBrief)
                  .decide()
                  .reason,
              HasSubstr("'<='"));
}

TEST(Input, OtherTheoriesGoThroughToZ3) {
  EXPECT_EQ(verdictOn(withPrelude(R"(
    (define-fun-rec stars ((xs List)) String (match xs ((nil "") ((cons x r) (str.++ "*" (stars r))))))
    (define-fun-rec halves ((xs List)) Real (match xs ((nil 0.0) ((cons x r) (+ 0.5 (halves r))))))
    (prove (forall ((xs List)) (and (= (str.len (stars xs)) (len xs)) (>= (halves xs) 0.0)))))")),
            Verdict::Proved);
}

TEST(Input, WhatZ3PrintsIsRead) {
  EXPECT_EQ(verdictOn(R"(
    (define-funs-rec ((size ((x!1 (List Int))) Int)) ((ite (= x!1 nil) 0 (+ 1 ((_ size 0) (tail x!1))))))
    (prove (forall ((l (List Int))) (> ((_ size 0) (insert 1 l)) 0))))"),
            Verdict::Proved);
}

TEST(Input, SetsAndMapsOverArraysAreRead) {
  const std::string sets =
      "(declare-sort U 0) (declare-const a (Set U)) (declare-const b (Set U)) (declare-const m "
      "(Array Int Int))";
  for (const std::string claim :
       {"(= ((_ map or) a b) (union b a))", "(subset (setminus a b) (complement b))",
        "(= ((_ map (and (Bool Bool) Bool)) a b) ((as intersection (Set U)) a b))",
        "(= ((_ map (+ (Int Int) Int)) m m) (lambda ((i Int)) (* 2 (select m i))))"}) {
    EXPECT_EQ(verdictOn(sets + "(prove " + claim + ")"), Verdict::Proved) << claim;
  }
  EXPECT_EQ(verdictOn(sets + "(prove (= (union a b) (intersection a b)))"), Verdict::Refuted);
  EXPECT_EQ(verdictOn(sets + "(prove (= ((_ map abs) m) m))"), Verdict::Refuted);
  EXPECT_THAT(diagnosticOf(sets + "(prove (= (union a m) a))"), HasSubstr("'union' does not take"));
}

TEST(Input, FoldsOverSequencesAreRead) {
  EXPECT_EQ(verdictOn(R"((prove (forall ((x Int))
    (= (seq.fold_left (lambda ((a Int) (e Int)) (- a e)) 10 (seq.unit x)) (- 10 x)))))"),
            Verdict::Proved);
  EXPECT_EQ(
      diagnosticOf(
          R"((declare-const s (Seq Int)) (prove (= (seq.mapi (lambda ((i Int) (e Int)) (+ i e)) 0 s)
    (seq.map (lambda ((e Int)) (seq.foldli (lambda ((i Int) (a Int) (d Int)) i) 0 e s)) s))))"),
      "no error");
}

TEST(Input, AConjectureMayHoldAnInnerQuantifier) {
  EXPECT_EQ(verdictOn(withPrelude(R"(
    (define-fun-rec mem ((v Int) (xs List)) Bool (match xs ((nil false) ((cons x r) (or (= v x) (mem v r))))))
    (define-fun-rec sum ((xs List)) Int (match xs ((nil 0) ((cons x r) (+ x (sum r))))))
    (prove (forall ((xs List)) (=> (forall ((v Int)) (=> (mem v xs) (> v 0))) (>= (sum xs) (len xs))))))")),
            Verdict::Proved);
}

TEST(Input, PolymorphicRecursionIsFollowedToADepth) {
  const std::string nest = R"(
    (declare-datatype two (par (a) ((both (one a) (other a)))))
    (declare-datatype nest (par (a) ((here (it a)) (deeper (down (nest (two a)))))))
    (define-fun-rec depth (par (a) (((x (nest a))) Int))
      (match x (((here v) 0) ((deeper d) (+ 1 (depth d))))))
  )";
  EXPECT_EQ(verdictOn(nest + "(prove (forall ((x (nest Int))) (< (depth x) 2)))"),
            Verdict::Refuted);
  Theory beyond(nest + "(prove (forall ((x (nest Int))) (>= (depth x) 0)))", kBrief);
  EXPECT_THAT(beyond.decide().reason, HasSubstr("polymorphic recursion"));
}

TEST(Input, EachCheckSatIsAGoalInItsOwnScope) {
  Theory theory(
      "(declare-const x Int) (push) (assert (< x x)) (check-sat) (pop) (assert (< x 1)) "
      "(check-sat)");
  EXPECT_EQ(theory.prover.decide(theory.script.goals().at(0)).verdict, Verdict::Proved);
  EXPECT_EQ(theory.prover.decide(theory.script.goals().at(1)).verdict, Verdict::Refuted);
}

TEST(Input, AnErrorShowsTheLineWithACaret) {
  EXPECT_EQ(diagnosticOf("; é\n(prove (= |é| zap))"),
            "a.smt2:2:11: error: unknown name 'é'\n  (prove (= |é| zap))\n            ^\n");
}

TEST(Input, EachKindOfMistakeHasItsPlace) {
  EXPECT_THAT(diagnosticOf("(prove\n  (= 1 1)"),
              StartsWith("a.smt2:1:1: error: this '(' is never closed"));
  EXPECT_THAT(diagnosticOf("(prove (not 1))"), StartsWith("a.smt2:1:13: error:"));
  EXPECT_THAT(diagnosticOf("(declare-const x Itn)"), StartsWith("a.smt2:1:18: error:"));
  EXPECT_THAT(diagnosticOf("(prov true)"), HasSubstr("unknown command 'prov'"));
  EXPECT_THAT(diagnosticOf("(define-fun f ((x Int)) Int (f x))"), HasSubstr("use define-fun-rec"));
  EXPECT_THAT(diagnosticOf("(declare-datatype S ((more (rest S))))"), HasSubstr("error:"));
  EXPECT_THAT(diagnosticOf("(pop 1)"), HasSubstr("not that many levels"));
}

TEST(Input, DeepSharedLetsAreNeverExpanded) {
  constexpr std::size_t kDepth = CINCH_SANITIZED ? 2000 : 50000;
  std::string text = "(declare-fun f (Int Int) Int) (declare-const x Int) (prove ";
  for (std::size_t i = 0; i < kDepth; ++i) text += "(let ((x (f x x))) ";
  EXPECT_EQ(verdictOn(text + "(< x (+ x 1))" + std::string(kDepth + 1, ')')), Verdict::Proved);
}

}  // namespace
}  // namespace cinch
