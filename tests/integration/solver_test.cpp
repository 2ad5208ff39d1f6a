#include <regex>

#include "tests/support/sandbox.h"
#include "tests/support/theory.h"

namespace cinch {
namespace {

using testing::HasSubstr;
using testing::MatchesRegex;
using testing::StartsWith;

const std::string kInvolution = "(forall ((xs List)) (= (rev (rev xs)) xs))";

class DropIn : public Sandbox {
 protected:
  std::string repliesTo(const std::string& script) const {
    // Z3 has a `List` of its own, and would leave everything to Cinch.
    write("in.smt2", std::regex_replace(script, std::regex("List"), "Ints"));
    return run("cinch smt --timeout 120 <in.smt2").out;
  }
};

TEST_F(DropIn, InductionAnswersWhereZ3Cannot) {
  EXPECT_EQ(repliesTo(withPrelude("(push) (assert (not " + kInvolution +
                                  ")) (check-sat) (pop) (check-sat)")),
            "unsat\nsat\n");
}

TEST_F(DropIn, WhatNeedsNoInductionGetsZ3sAnswer) {
  EXPECT_EQ(repliesTo(R"((declare-const x Float32) (declare-const s (Seq Int))
    (assert (and (not (fp.eq x x)) (= s (seq.unit 4)))) (check-sat) (get-value ((fp.isNaN x) (seq.len s))) (echo "done"))"),
            "sat\n(((fp.isNaN x) true)\n ((seq.len s) 1))\ndone\n");
}

TEST_F(DropIn, AWitnessIsAModel) {
  const std::string replies = repliesTo(
      withPrelude(R"((declare-fun f (List) Int) (declare-const ys List) (declare-const unused Bool)
    (assert (forall ((xs List)) (= (f xs) (ite (= xs nil) 1 (* 2 (f (tail xs)))))))
    (assert (= (f ys) 8)) (check-sat) (get-value ((len ys))) (get-model))"));
  EXPECT_THAT(replies, StartsWith("sat\n(((len ys) 3))\n"));
  EXPECT_THAT(replies, HasSubstr("(define-fun ys () Ints"));
  EXPECT_THAT(replies, HasSubstr("(define-fun-rec f "));
}

TEST_F(DropIn, ARecursiveDefinitionMeansItsEquations) {
  EXPECT_EQ(repliesTo("(define-fun-rec f ((x Int)) Int (+ 1 (f x))) (check-sat)"), "unsat\n");
  EXPECT_EQ(
      repliesTo(
          R"((declare-const k Int) (define-fun-rec g ((n Int)) Int (ite (<= n 0) k (g (- n 1))))
    (assert (distinct (g 2) k)) (check-sat))"),
      "unsat\n");
}

TEST_F(DropIn, AnUnsatCoreLeavesOutWhatTheProofDidNotUse) {
  EXPECT_EQ(repliesTo("(set-option :produce-unsat-cores true)" +
                      withPrelude(R"((declare-fun g (Int) Int) (declare-const on Bool)
    (assert (! (forall ((x Int)) (> (g x) 0)) :named idle)) (declare-const xs List)
    (assert (! (=> on (distinct (rev (rev xs)) xs)) :named claim))
    (check-sat-assuming (on)) (get-unsat-core) (check-sat))")),
            "unsat\n(claim on)\nsat\n");
}

TEST_F(DropIn, AssumptionsEndWithTheirScope) {
  EXPECT_EQ(repliesTo(withPrelude(R"((declare-const ys List)
    (push) (assert (forall ((xs List)) (= (rev xs) xs))) (assert (distinct (rev ys) ys)) (check-sat) (pop)
    (assert (distinct (rev ys) ys)) (check-sat) (reset) (declare-const ys Int) (check-sat))")),
            "unsat\nsat\nsat\n");
}

TEST_F(DropIn, AnErrorNamesItsLineAndLeavesItRunning) {
  EXPECT_THAT(repliesTo("(declare-const x Int)\n(check-sat)\n\n(assert (< x y))\n(pop)\n)\n(assert "
                        "(< x x))\n(check-sat)\n(assert"),
              MatchesRegex("sat\n.error .line 4 .*\n.error .line 5 .*\n.error .line 6 "
                           ".*\nunsat\n.error .line .*\n"));
}

TEST_F(DropIn, SuccessIsPrintedOnRequest) {
  EXPECT_EQ(repliesTo("(set-option :print-success true) (declare-const p Bool) (push 1) "
                      "(check-sat) (get-info :name) (exit) (check-sat)"),
            "success\nsuccess\nsuccess\nsat\n(:name \"Cinch\")\nsuccess\n");
}

TEST_F(DropIn, ItAnswersBeforeTheInputEnds) {
  EXPECT_EQ(
      run(R"(coproc cinch smt; echo '(check-sat)' >&${COPROC[1]}; read -t 100 reply <&${COPROC[0]}; echo $reply)")
          .out,
      "sat\n");
}

TEST_F(DropIn, PolymorphicAssertionsAreRead) {
  EXPECT_EQ(
      repliesTo(
          R"((declare-fun same (par (a) (a) a)) (assert (par (a) (forall ((x a)) (= (same x) x))))
    (assert (not (= (same 1) 1))) (check-sat))"),
      "unsat\n");
}

TEST_F(DropIn, Z3IsNotAskedAboutANameThatItMisreads) {
  EXPECT_EQ(
      repliesTo("(define-fun abs (par (a) ((x a)) a x)) (assert (< (abs (- 1)) 0)) (check-sat)"),
      "sat\n");
}

TEST_F(DropIn, Z3InstantiatesTheQuantifiersOfAPolymorphicScript) {
  EXPECT_EQ(repliesTo(R"((declare-fun f (par (a) (a) Int))
    (assert (par (a) (forall ((x a)) (exists ((k Int)) (= (f x) (* 2 k))))))
    (assert (forall ((n Int)) (distinct (f true) (+ n n)))) (check-sat))"),
            "unsat\n");
}

TEST_F(DropIn, ItTakesTheCommandLineOfZ3) {
  write("a.smt2", withPrelude("(assert (not " + kInvolution + ")) (check-sat)"));
  EXPECT_THAT(run("cinch-z3 --version").out, MatchesRegex("Z3 version [0-9.]+ .*cinch .*"));
  EXPECT_EQ(run("cinch-z3 -smt2 -T:120 -t:100000 smt.mbqi=false a.smt2").out, "unsat\n");
  EXPECT_EQ(run("cinch-z3 AUTO_CONFIG=false -in <a.smt2").out, "unsat\n");
  EXPECT_EQ(run("sleep 2 | cinch-z3 -in -T:1").out, "timeout\n");
  EXPECT_THAT(run("cinch-z3 -t:soon a.smt2").err, HasSubstr("whole number"));
}

TEST_F(DropIn, ControlFlowLeadsToTheAssertionThatFails) {
  EXPECT_THAT(
      repliesTo("(set-option :smt.mbqi false)" +
                withPrelude(R"((declare-fun ControlFlow (Int Int) Int) (declare-const xs List)
    (assert (not (=> (= (ControlFlow 0 0) 3)
      (and (=> (= (ControlFlow 0 3) (- 1)) (= (rev (rev xs)) xs)) (=> (= (ControlFlow 0 3) (- 2)) (= (rev xs) xs))))))
    (check-sat) (get-value ((ControlFlow 0 3))))")),
      HasSubstr("(((ControlFlow 0 3) (- 2)))"));
}

}  // namespace
}  // namespace cinch
