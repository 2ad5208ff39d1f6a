#include <gmock/gmock.h>

#include "prover/refute/shrink.h"
#include "prover/refute/unroller.h"
#include "prover/testing/narrowing.h"
#include "tests/support/theory.h"

namespace cinch {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Key;
using testing::Pair;

GoalReport refutationOf(const std::string& text) {
  const GoalReport report = Theory(withPrelude(text)).report();
  EXPECT_EQ(report.verdict, Verdict::Refuted) << report.details;
  return report;
}

TEST(Refutation, TheWitnessIsShrunk) {
  EXPECT_THAT(refutationOf("(prove (forall ((xs List)) (< (len xs) 2)))").counterexample,
              ElementsAre(Pair("xs", "(cons 0 (cons 0 nil))")));
}

TEST(Refutation, ALargeNumberIsShrunkToItsThreshold) {
  EXPECT_THAT(refutationOf("(prove (forall ((i Int)) (or (< (* 3 i) 7000000000000) (= i 7))))")
                  .counterexample,
              ElementsAre(Pair("i", "2333333333334")));
}

TEST(Refutation, AQuantifierIsJudgedWithTheElementsOfTheWitnessApart) {
  refutationOf(R"((declare-sort U 0)
    (prove (forall ((a U) (b U)) (exists ((x U)) (and (= x a) (= x b))))))");
  EXPECT_NE(verdictOn(R"((declare-sort U 0)
    (prove (forall ((a U) (b U)) (=> (= a b) (exists ((x U)) (and (= x a) (= x b)))))))"),
            Verdict::Refuted);
}

TEST(Refutation, ANumberFarFromEachConstantIsReachedByCounting) {
  Theory theory(R"((define-fun-rec sum ((n Int)) Int (ite (<= n 0) 0 (+ n (sum (- n 1)))))
    (prove (forall ((n Int)) (distinct (sum n) 245350))))",
                {.seconds = 300, .only = Options::Only::Refute, .steps = 2000000});
  EXPECT_THAT(theory.report().counterexample, ElementsAre(Pair("n", "700")));
}

TEST(Refutation, ASparsePremiseIsMet) {
  refutationOf(R"(
    (define-fun-rec rising ((xs List)) Bool
      (or (= xs nil) (= (tail xs) nil) (and (< (head xs) (head (tail xs))) (rising (tail xs)))))
    (prove (forall ((xs List)) (=> (rising xs) (< (len xs) 12)))))");
}

TEST(Refutation, ExactNumbersAreSolvedFor) {
  refutationOf(R"(
    (define-fun-rec hash ((xs List)) Int (match xs ((nil 7) ((cons x r) (+ x (* 31 (hash r)))))))
    (prove (forall ((xs List)) (=> (= (len xs) 3) (distinct (* 3 (hash xs)) 370370367)))))");
}

TEST(Refutation, WorkOnLongSumsIsCountedAndKeptWithinItsLimit) {
  Theory theory(withPrelude(R"((define-fun-rec total ((xs List) (sum Int)) Int
      (ite (= xs nil) sum (total (tail xs) (+ sum (head xs)))))
    (prove (forall ((xs List)) (= (total xs 0) 7))))"));
  const Goal& goal = theory.goal();
  Session& session = theory.prover.prepare(goal, {})->session;
  const Sort list = goal.variables.at(0).sort();
  Term shape = session.bank.make(list->base);
  for (int i = 0; i < 400; ++i) {
    shape = session.bank.make(consOf(list),
                              {session.bank.newVariable("x", session.bank.intSort()), shape});
  }
  const RuleSet rules = unfoldingsFor({goal.formula}, session.definitions);
  const Term constraint = Substitution(goal.variables, Terms{shape})(goal.formula);
  const auto stepsWithin = [&](std::int64_t summands, bool cramped) {
    const std::int64_t before = session.steps;
    EXPECT_EQ(
        Unroller(session, rules, goal.assumptions, constraint, {}, {}, summands).ranOutOfSummands(),
        cramped);
    return session.steps - before;
  };
  EXPECT_LT(stepsWithin(5000, true), 10000);
  EXPECT_GT(stepsWithin(Unroller::kAnyNumber, false), 400 * 400 / 3);
}

TEST(Refutation, ShrinkingALongWitnessComesToAnEnd) {
  Theory theory(withPrelude("(prove (forall ((xs List)) (= xs nil)))"));
  const Term xs = theory.goal().variables.at(0);
  Term list = xs.bank().make(xs.sort()->base);
  for (int i = 0; i < 1000; ++i)
    list = xs.bank().make(consOf(xs.sort()), {xs.bank().numeral(255), list});
  const Witness witness{Substitution(Terms{xs}, Terms{list}), {}};
  int trials = 0;
  const auto never = [&](const Witness& /*smaller*/) { return ++trials < 0; };
  EXPECT_EQ(shrink(witness, theory.solver, never), witness);
  EXPECT_THAT(trials, testing::AllOf(testing::Gt(100), testing::Lt(2000)));
}

TEST(Refutation, BacktrackingPlacesTwelveQueens) {
  Theory theory(withPrelude(R"(
    (define-fun-rec attacks ((q Int) (d Int) (qs List)) Bool (match qs ((nil false)
      ((cons p r) (or (= q p) (= q (+ p d)) (= q (- p d)) (attacks q (+ d 1) r))))))
    (define-fun-rec safe ((qs List)) Bool (match qs ((nil true)
      ((cons q r) (and (<= 1 q 12) (ite (attacks q 1 r) false (safe r)))))))
    (prove (forall ((qs List)) (not (and (= (len qs) 12) (safe qs))))))"));
  const Goal& goal = theory.goal();
  Evaluator evaluator(theory.script.definitions(), &theory.solver);
  const auto routine = evaluator.compile(goal.variables, goal.formula);
  const SymbolSet none;
  Narrowing narrowing(evaluator, *routine, {}, sortsOf(goal.variables), none, {},
                      {.order = Narrowing::Order::DepthFirst});
  ASSERT_EQ(narrowing.search(100000), Narrowing::Status::Found);
  EXPECT_TRUE(evaluator.run(*routine, narrowing.falsifier().values, 10000).isFalse());
}

TEST(Refutation, AConditionWithAHoleIsPassedOverOnlyIfBothBranchesAgree) {
  Theory theory(withPrelude(R"(
    (define-fun-rec odd ((n Nat)) Bool (match n ((Z false) ((S p) (not (odd p))))))
    (prove (forall ((n Nat) (b Bool)) (ite (odd n) false b))))"));
  Evaluator evaluator(theory.script.definitions(), nullptr);
  const auto routine =
      evaluator.compile({theory.read("n"), theory.read("b")}, theory.read("(ite (odd n) false b)"));
  const auto at = [&](Value b) { return evaluator.run(*routine, Values{Value::hole(0), b}, 100); };
  EXPECT_TRUE(at(Value::truth(false)).isFalse());
  EXPECT_TRUE(at(Value::truth(true)).isHole());
  EXPECT_TRUE(at(Value::hole(1)).isHole());
}

TEST(Refutation, FunctionsAndDeclaredSortsGetValues) {
  const GoalReport report = refutationOf(R"((declare-sort U 0) (declare-fun g (U) U)
    (prove (forall ((p (=> U Bool)) (u U)) (= (@ p u) (@ p (g u))))))");
  EXPECT_THAT(report.counterexample, Contains(Pair("p", HasSubstr("lambda"))));
  EXPECT_THAT(report.counterexample, Contains(Key("g")));
}

TEST(Refutation, AnUnspecifiedValueThatMattersIsNamed) {
  EXPECT_THAT(refutationOf("(prove (= (head nil) 0))").unspecified, ElementsAre(Key("(head nil)")));
}

TEST(Refutation, AWitnessMustSatisfyTheAssumptions) {
  const Options witnessOnly = briefSearch(Options::Only::Refute);
  EXPECT_EQ(verdictOn(R"((declare-fun g (Int) Int)
    (assert (forall ((x Int)) (=> (> x 1000000) (> (g x) (g 0) (g x)))))
    (assert (not (= (g 0) 1))))",
                      witnessOnly),
            Verdict::Unknown);
}

TEST(Refutation, FindingNothingSaysWhatWasCovered) {
  Theory theory(withPrelude("(prove (forall ((xs List)) (= (rev (rev xs)) xs)))"),
                briefSearch(Options::Only::Refute));
  EXPECT_THAT(theory.report().searched, HasSubstr("no counterexample"));
}

TEST(Refutation, TestsMakeSequencesOfSeveralNumbers) {
  EXPECT_EQ(verdictOn(R"((define-fun-rec top ((s (Seq Int))) Int
    (ite (= (seq.len s) 0) 0 (let ((r (top (seq.extract s 1 (- (seq.len s) 1))))) (ite (> (seq.nth s 0) r) (seq.nth s 0) r))))
    (prove (forall ((s (Seq Int))) (=> (> (seq.len s) 2) (= (top s) (seq.nth s 2))))))"),
            Verdict::Refuted);
}

}  // namespace
}  // namespace cinch
