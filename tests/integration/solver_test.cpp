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

TEST_F(DropIn, ChecksOfOtherKindsAreAnsweredInARunOfInductions) {
  const std::string inductive =
      "(push) (assert (not (forall ((xs List)) (= (app xs nil) xs)))) (check-sat) (pop)";
  EXPECT_EQ(repliesTo(withPrelude(
                "(declare-const n Int)" + inductive + inductive +
                "(push) (assert (= (* 3 n) 12)) (check-sat) (get-value (n)) (pop)" + inductive +
                inductive + "(push) (assert (< n n)) (check-sat) (pop) (check-sat)")),
            "unsat\nunsat\nsat\n((n 4))\nunsat\nunsat\nunsat\nsat\n");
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

TEST_F(DropIn, ADefinitionThatContradictsItselfIsNamedAndProvesNothing) {
  const std::string fine = "(define-fun-rec fac ((n Int)) Int (ite (= n 0) 1 (* n (fac (- n 1)))))";
  const std::string claim = "(declare-const x Int) (assert (<= 0 x 99)) (assert (>= (bad x) 10))";
  for (
      const std::string& script : std::vector<std::string>{
          "(define-fun-rec bad ((x Int)) Int (+ 1 (bad x)))",
          fine +
              "(define-fun-rec bad ((n Int)) Int (ite (= n 0) 0 (+ (mod n 10) (bad (div n 10)))))" +
              claim,
          R"((define-fun-rec bad (par (a) (((v a) (n Int)) Int)) (ite (= n 0) 0 (+ 1 (bad v (div n 2)))))
              (declare-const k Int) (assert (< (bad true (- 1)) k)))"}) {
    const std::string replies = repliesTo(script + "(check-sat) (get-info :reason-unknown)");
    EXPECT_THAT(replies, StartsWith("unknown\n")) << script;
    EXPECT_THAT(replies, HasSubstr("the definition of bad is")) << script;
  }
}

TEST_F(DropIn, InductionStillProvesWhatHoldsWhereSuchADefinitionTerminates) {
  EXPECT_EQ(
      repliesTo(
          R"((define-fun-rec digits ((n Int)) Int (ite (= n 0) 0 (+ (mod n 10) (digits (div n 10)))))
    (assert (not (forall ((n Int)) (=> (>= n 0) (>= (digits n) 0))))) (check-sat))"),
      "unsat\n");
}

TEST_F(DropIn, ProveIsRefusedWithTheNameOfItsCommand) {
  EXPECT_THAT(repliesTo("\n(prove true) (echo \"on\")"),
              MatchesRegex(".error .line 2 .*cinch prove.*\non\n"));
}

TEST_F(DropIn, AQueryOverRulesThatAreNotHornIsNeverSafe) {
  const std::string start = R"((declare-rel p (Int)) (declare-rel q (Int)) (declare-rel fail ())
    (declare-var x Int) (declare-const b Bool) (declare-fun test (Int) Bool) (declare-fun f (Int) Int)
    (define-fun lacks ((n Int)) Bool (not (p n))) (rule (p 0)))";
  for (const std::string rest :
       {"(rule (=> (and (p x) b) fail)) (query fail)",
        "(rule (=> (and (p x) (test x)) fail)) (query fail)",
        "(rule (=> (and (p x) (< (f x) 0)) fail)) (query fail)",
        "(rule (=> (lacks x) (q x))) (query q)", "(rule (=> (p x) (or fail (q x)))) (query fail)",
        "(rule (=> (= (p x) (> x 0)) fail)) (query fail)", "(query (not (p 1)))",
        "(rule (=> (p x) (> x 0))) (query fail)"}) {
    EXPECT_THAT(repliesTo(start + rest), testing::Not(HasSubstr("unsat"))) << rest;
    EXPECT_EQ(run("cinch prove in.smt2").status, 2) << rest;
  }
}

constexpr const char* kSmallSort = R"((declare-sort U 0) (declare-const u U) (declare-const v U)
  (define-sort S () (Array U Bool)) (declare-const s S) (declare-const t S)
  (define-fun none () S ((as ; of U
     const S) false)) (define-fun all () S ((as
     const S) true)))";

TEST_F(DropIn, NoOperatorOnArraysMakesADeclaredSortLarge) {
  for (const std::string check :
       {"(assert (= (store none u true) all)) (check-sat)",
        "(check-sat-assuming ((= (store none u true) all)))",
        "(assert (= ((_ map not) s) (store s u false))) (check-sat)",
        "(assert (= (store (setminus s s) u true) (union t (complement t)))) (check-sat)",
        "(assert (subset all (store none u true))) (check-sat)",
        "(assert (= (store (lambda ((x U)) false) u true) (lambda ((x U)) true))) (check-sat)",
        R"((assert (= (store ((as const (Array U U Bool)) false) u u true)
                      ((as const (Array U U Bool)) true))) (check-sat))"}) {
    write("in.smt2", kSmallSort + check);
    EXPECT_THAT(run("cinch smt --timeout 1 in.smt2").out, testing::AnyOf("sat\n", "unknown\n"))
        << check;
  }
}

TEST_F(DropIn, WhatHoldsOfArraysOverSmallSortsTooStaysProved) {
  for (const std::string assertion :
       {"(= none all)", "(= s (complement s))", "(= (store none u false) all)",
        "(and (distinct u v) (= (store none u true) all))",
        "(and (distinct u v) (= (complement s) (store s u false)))",
        "(exists ((w U)) (and (distinct u w) (= (store none u true) all)))",
        "(distinct (union s (store none u true)) (store s u true))"}) {
    EXPECT_EQ(repliesTo(kSmallSort + ("(assert " + assertion + ") (check-sat)")), "unsat\n")
        << assertion;
  }
}

TEST_F(DropIn, ARecursiveFunctionMayMentionAConstant) {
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
