#include <gmock/gmock.h>

#include "rewrite/print.h"
#include "tests/support/theory.h"

namespace cinch {
namespace {

using Kind = TerminationStatus::Kind;

/// How `f` is shown to terminate everywhere.
Kind argumentFor(const std::string& definitions) {
  Theory theory(withPrelude(definitions));
  const TerminationStatus& status = theory.terminationOf("f");
  return status.doubtfulCall ? Kind::NotShown : status.kind;
}

TEST(Termination, LexicographicDescentIsStructural) {
  EXPECT_EQ(argumentFor(R"((define-fun-rec f ((m Nat) (n Nat)) Nat
    (match m ((Z (S n)) ((S p) (match n ((Z (f p (S Z))) ((S q) (f p (f m q))))))))))"),
            Kind::Structural);
}

TEST(Termination, SizeChangeFollowsPermutedArguments) {
  EXPECT_EQ(argumentFor(R"((define-fun-rec f ((xs List) (ys List)) List
    (match xs ((nil ys) ((cons x r) (cons x (f ys r)))))))"),
            Kind::Structural);
}

TEST(Termination, SizeChangeFollowsMutualRecursion) {
  EXPECT_EQ(argumentFor(R"((define-funs-rec ((f ((n Nat)) Int) (g ((n Nat)) Int))
    ((+ 1 (g n)) (match n ((Z 0) ((S p) (f p)))))))"),
            Kind::Structural);
}

TEST(Termination, ARotationFallsInThePathOrder) {
  EXPECT_EQ(argumentFor(R"((declare-datatype T ((leaf) (node (l T) (r T))))
    (define-fun-rec f ((t T)) Int (match t ((leaf 0) ((node a b)
      (match a ((leaf (+ 1 (f b))) ((node c d) (+ 1 (f (node c (node d b))))))))))))"),
            Kind::PathOrder);
}

TEST(Termination, StringsSequencesAndBitVectorsHaveMeasures) {
  for (
      const char* definition :
      {R"((define-fun-rec f ((s String)) Int (ite (= s "") 0 (+ 1 (f (str.substr s 1 (- (str.len s) 1)))))))",
       "(define-fun-rec f ((s (Seq Int))) Int (ite (= s (as seq.empty (Seq Int))) 0 (+ 1 (f "
       "(seq.extract s 1 (- (seq.len s) 1))))))",
       "(define-fun-rec f ((x (_ BitVec 4))) Int (ite (= x #x0) 0 (+ 1 (f (bvlshr x #x1)))))"}) {
    EXPECT_EQ(argumentFor(definition), Kind::Measure) << definition;
  }
}

TEST(Termination, AGivenMeasureIsCheckedLikeAnyOther) {
  const auto with = [](const std::string& measure) {
    return argumentFor(
        R"((define-fun-rec ones ((xs List)) Int (match xs ((nil 0) ((cons x r) (+ (ite (= x 1) 1 0) (ones r))))))
      (define-fun-rec f ((xs List)) Int (! (match xs ((nil 0) ((cons x r) (ite (= x 1) (+ 1 (f (cons 2 (cons 2 r)))) (f r)))))
      :decreases ()" +
        measure + ")))");
  };
  EXPECT_EQ(with("(ones xs) xs"), Kind::Measure);
  EXPECT_EQ(with("xs"), Kind::NotShown);
  EXPECT_EQ(with("(f xs)"), Kind::NotShown);
  EXPECT_THROW(with("true"), InputError);
}

TEST(Termination, AMeasureMayCallAFunctionThatIsOnlyDeclared) {
  for (const std::string hint : {"", ":decreases ((depth s))"}) {
    EXPECT_EQ(verdictOn(R"((declare-sort Stack 0)
      (declare-fun depth (Stack) Int) (declare-fun below (Stack) Stack)
      (assert (forall ((s Stack)) (>= (depth s) 0)))
      (assert (forall ((s Stack)) (=> (> (depth s) 0) (= (depth (below s)) (- (depth s) 1)))))
      (define-fun-rec f ((s Stack)) Int (! (ite (<= (depth s) 0) 0 (+ 1 (f (below s)))) :weight 1 )" +
                        hint + ")) (prove (forall ((s Stack)) (= (f s) (depth s))))"),
              Verdict::Proved)
        << hint;
  }
}

TEST(Termination, LinearMeasuresAreFound) {
  EXPECT_EQ(
      argumentFor(
          "(define-fun-rec f ((lo Int) (hi Int)) Int (ite (>= lo hi) 0 (+ lo (f (+ lo 1) hi))))"),
      Kind::Measure);
  EXPECT_EQ(argumentFor("(define-fun-rec f ((n Int)) Int (ite (<= n 0) 0 (+ 1 (f (div n 2)))))"),
            Kind::Measure);
  EXPECT_EQ(argumentFor(R"((define-fun-rec f ((a Int) (b Int)) Int
    (ite (or (<= a 0) (<= b 0)) 0 (+ 1 (f (+ b 1) (- a 2))))))"),
            Kind::Measure);
}

TEST(Termination, AMeasureMayRestOnASizeLemma) {
  EXPECT_EQ(
      argumentFor(
          "(define-fun-rec f ((xs List)) Int (match xs ((nil 0) ((cons x r) (+ x (f (rev r)))))))"),
      Kind::Measure);
}

TEST(Termination, ASelectorOutsideItsConstructorIsNotSmaller) {
  EXPECT_EQ(argumentFor("(define-fun-rec f ((xs List)) Int (+ 1 (f (tail xs))))"), Kind::NotShown);
}

TEST(Termination, AFailureNamesTheCall) {
  Theory theory("(define-fun-rec f ((n Int)) Int (ite (<= n 0) 0 (+ (f (- n 1)) (f n) 1)))");
  EXPECT_EQ(show(theory.terminationOf("f").doubtfulCall), "(f n)");
}

TEST(Termination, ADefinitionHoldsWhereItEnds) {
  const std::string f = "(define-fun-rec f ((n Int)) Int (ite (= n 0) 0 (+ 2 (f (- n 1)))))";
  EXPECT_EQ(verdictOn(f + "(prove (forall ((n Int)) (=> (>= n 0) (= (f n) (* 2 n)))))"),
            Verdict::Proved);
  EXPECT_EQ(verdictOn(f + "(prove (= (f (- 1)) (- 2)))", kBrief), Verdict::Unknown);
}

TEST(Termination, ACallThatUnfoldsToItselfStaysFolded) {
  const std::string text = withPrelude(R"(
    (define-fun-rec f ((n Nat) (i Int)) Nat (ite (<= i 0) (pred Z) (S (f n 1))))
    (prove (forall ((n Nat) (i Int)) (= (f n i) (f (f Z i) 1)))))");
  EXPECT_EQ(verdictOn(text, briefSearch(Options::Only::Refute)), Verdict::Unknown);
}

TEST(Termination, NoCounterexampleRestsOnAnEndlessValue) {
  const Options options = briefSearch(Options::Only::Refute);
  const std::string endless = withPrelude(R"(
    (define-fun-rec f ((n Nat)) Nat (S (f n)))
    (define-fun-rec ones ((n Nat)) List (cons 1 (ones n))))");
  EXPECT_EQ(verdictOn(endless + "(prove (= (f Z) Z))", options), Verdict::Unknown);
  EXPECT_EQ(verdictOn(endless + "(prove (= (ones Z) nil))", options), Verdict::Unknown);
  EXPECT_EQ(verdictOn(endless + "(prove (forall ((i Int)) (and (= (f Z) Z) (> i 0))))"),
            Verdict::Refuted);
}

TEST(Termination, TrustIsNamedInTheResult) {
  const std::string text = R"((define-fun-rec f ((n Int)) Int (* 2 (f (+ n 1))))
    (prove (= (f 0) (* 2 (f 1)))))";
  EXPECT_EQ(verdictOn(text, kBrief), Verdict::Unknown);
  EXPECT_THAT(Theory(text, {.seconds = 120, .trustDefinitions = true}).report().trusted,
              testing::ElementsAre("f"));
}

}  // namespace
}  // namespace cinch
