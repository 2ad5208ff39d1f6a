#include <gmock/gmock.h>

#include "tests/support/theory.h"

namespace cinch {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::IsEmpty;

GoalReport proofOf(const std::string& text) {
  const GoalReport report = Theory(withPrelude(text)).report();
  EXPECT_EQ(report.verdict, Verdict::Proved) << report.details;
  return report;
}

TEST(Lemmas, APlainInductionListsNone) {
  EXPECT_THAT(proofOf("(prove (forall ((xs List)) (= (app xs nil) xs)))").lemmas, IsEmpty());
}

TEST(Lemmas, ThoseThatAreListedCanBeReadAndProved) {
  const GoalReport report = proofOf("(prove (forall ((xs List)) (= (rev (rev xs)) xs)))");
  ASSERT_FALSE(report.lemmas.empty());
  for (const std::string& lemma : report.lemmas) proofOf("(prove " + lemma + ")");
}

TEST(Lemmas, AConstantAccumulatorIsGeneralised) {
  EXPECT_THAT(proofOf(R"(
    (define-fun-rec onto ((xs List) (acc List)) List
      (match xs ((nil acc) ((cons x r) (onto r (cons x acc))))))
    (prove (forall ((xs List)) (= (onto xs nil) (rev xs)))))")
                  .lemmas,
              Contains(HasSubstr("onto")));
}

TEST(Lemmas, TheStartOfARangeIsGeneralisedWithItsBound) {
  proofOf(R"(
    (define-fun-rec total ((a (Array Int Int)) (i Int) (j Int)) Int
      (ite (<= j i) 0 (+ (select a i) (total a (+ i 1) j))))
    (prove (forall ((a (Array Int Int)) (n Int))
      (=> (<= 0 n) (= (total a 0 (+ n 1)) (+ (total a 0 n) (select a n)))))))");
}

const std::string kOpaqueList = R"(
  (declare-sort L 0) (declare-fun e () L) (declare-fun c (Int L) L) (declare-fun h (L) Int)
  (declare-fun t (L) L) (declare-fun n (L) Int) (declare-fun copy (L) L)
  (assert (forall ((x Int) (r L)) (and (= (h (c x r)) x) (= (t (c x r)) r) (not (= (c x r) e)))))
  (assert (forall ((l L)) (or (= l e) (= l (c (h l) (t l))))))
  (assert (forall ((x Int) (r L)) (= (n (c x r)) (+ 1 (n r)))))
  (assert (forall ((l L)) (= (copy l) (ite (= l e) e (c (h l) (copy (t l)))))))
  (prove (forall ((l L)) (= (copy l) l))))";

TEST(Lemmas, AxiomatisedDataGetsInductionOnlyOnAMeasureWithALowerBound) {
  const std::string bounded = kOpaqueList + "(assert (forall ((l L)) (<= 0 (n l))))";
  EXPECT_EQ(Theory(bounded).check(Theory(bounded).certificate()), Verdict::Proved);
  EXPECT_EQ(verdictOn(kOpaqueList, kBrief), Verdict::Unknown);
}

TEST(Lemmas, OccurrencesAreTakenApart) {
  proofOf("(prove (forall ((xs List)) (= (app xs (app xs xs)) (app (app xs xs) xs))))");
}

TEST(Lemmas, PeanoMultiplicationBecomesArithmetic) {
  proofOf(R"(
    (define-fun-rec mul ((x Nat) (y Nat)) Nat (match x ((Z Z) ((S p) (add y (mul p y))))))
    (prove (forall ((a Nat) (b Nat) (c Nat)) (= (mul (add a b) (mul c a)) (mul a (add (mul b c) (mul c a)))))))");
}

TEST(Lemmas, AnIntegerLoopGetsAClosedForm) {
  proofOf(R"(
    (define-fun-rec loop ((n Int) (acc Int)) Int (ite (<= n 0) acc (loop (- n 1) (+ acc n))))
    (prove (forall ((n Int)) (=> (>= n 0) (= (* 2 (loop n 0)) (* n (+ n 1)))))))");
}

TEST(Lemmas, ATupledFunctionIsDescribedInEachComponent) {
  proofOf(R"(
    (declare-datatype Pair ((pair (fst Int) (snd Int))))
    (define-fun-rec sum ((xs List)) Int (match xs ((nil 0) ((cons x r) (+ x (sum r))))))
    (define-fun-rec weighted ((xs List)) Int (match xs ((nil 0) ((cons x r) (+ (sum xs) (weighted r))))))
    (define-fun-rec both ((xs List)) Pair (match xs ((nil (pair 0 0))
      ((cons x r) (let ((p (both r))) (pair (+ x (snd p) (fst p)) (+ x (snd p))))))))
    (prove (forall ((xs List)) (= (fst (both xs)) (weighted xs)))))");
}

TEST(Lemmas, AnEarlierGoalServesALaterOne) {
  Theory theory(withPrelude(R"(
    (prove (forall ((xs List)) (= (rev (rev xs)) xs)))
    (prove (forall ((xs List) (ys List)) (=> (= (rev xs) (rev ys)) (= (rev (rev xs)) ys)))))"));
  EXPECT_THAT(theory.report().lemmas, Contains(HasSubstr("(rev (rev ")));
}

TEST(Lemmas, AnEarlierGoalThatIsFalseDoesNot) {
  const Options proofOnly = briefSearch(Options::Only::Prove);
  EXPECT_EQ(verdictOn(withPrelude(R"(
    (prove (forall ((xs List)) (= (rev xs) xs)))
    (prove (forall ((xs List)) (= xs (rev xs)))))"),
                      proofOnly),
            Verdict::Unknown);
}

TEST(Lemmas, TheSameSeedGivesTheSameProof) {
  const std::string text = withPrelude(
      "(prove (forall ((xs List) (ys List)) (= (rev (app xs ys)) (app (rev ys) (rev xs)))))");
  EXPECT_EQ(Theory(text).certificate(), Theory(text).certificate());
}

TEST(Recovery, FindsDefinitionsInEachStyleOfAxiom) {
  const std::string claim = "(assert (not (forall ((xs List)) (= (f xs) (len xs)))))";
  for (const char* axioms :
       {"(assert (= (f nil) 0)) (assert (forall ((x Int) (r List)) (= (f (cons x r)) (+ 1 (f "
        "r)))))",
        "(assert (forall ((xs List)) (= (f xs) (ite (= xs nil) 0 (+ 1 (f (tail xs)))))))",
        R"((assert (forall ((xs List)) (=> ((_ is nil) xs) (= 0 (f xs)))))
              (assert (forall ((xs List)) (=> ((_ is cons) xs) (= (f xs) (+ 1 (f (tail xs))))))))"}) {
    proofOf(std::string("(declare-fun f (List) Int)") + axioms + claim);
  }
}

TEST(Recovery, ReadsAtomsAndSuccessorPatterns) {
  proofOf(R"((declare-fun even (Nat) Bool) (assert (even Z)) (assert (not (even (S Z))))
    (assert (forall ((n Nat)) (= (even (S (S n))) (even n))))
    (assert (not (forall ((n Nat)) (even (add n n))))))");
  proofOf(R"((declare-fun g (Int) Int) (assert (= (g 0) 1))
    (assert (forall ((n Int)) (=> (>= n 0) (= (g (+ n 1)) (* 2 (g n))))))
    (assert (not (forall ((n Int)) (=> (>= n 0) (> (g n) n))))))");
}

TEST(Induction, GoesThroughTheListOfARoseTree) {
  EXPECT_EQ(verdictOn(R"(
    (declare-datatypes ((Tree 0) (Trees 0)) (((leaf (n Int)) (node (kids Trees))) ((none) (more (first Tree) (rest Trees)))))
    (define-funs-rec ((weight ((t Tree)) Int) (weights ((ts Trees)) Int))
      ((match t (((leaf n) n) ((node ts) (weights ts)))) (match ts ((none 0) ((more t r) (+ (weight t) (weights r)))))))
    (define-funs-rec ((cap ((t Tree)) Tree) (caps ((ts Trees)) Trees))
      ((match t (((leaf n) (leaf (ite (> n 9) 9 n))) ((node ts) (node (caps ts))))) (match ts ((none none) ((more t r) (more (cap t) (caps r)))))))
    (prove (forall ((t Tree)) (<= (weight (cap t)) (weight t)))))"),
            Verdict::Proved);
}

TEST(Lemmas, AChainOverEverLargerNumbersDoesNotStarveTheGeneralLemma) {
  EXPECT_EQ(verdictOn(R"((declare-datatype Bits ((stop) (bit (on Bool) (more Bits))))
    (declare-datatype Boxes ((none) (box (filled Int) (kind Bool) (others Boxes))))
    (define-fun-rec copies ((n Int) (b Bool) (k Bits)) Bits (ite (<= n 0) k (bit b (copies (- n 1) b k))))
    (define-fun-rec unpack ((bs Boxes)) Bits (match bs ((none stop) ((box n b r) (copies n b (unpack r))))))
    (define-fun-rec fill ((r Bits) (b Bool) (n Int)) Boxes (match r ((stop (box n b none))
      ((bit c s) (ite (and (= b c) (< n 1000)) (fill s b (+ n 1)) (box n b (fill s c 1)))))))
    (prove (forall ((r Bits) (b Bool)) (= (unpack (fill r b 1)) (bit b r)))))"),
            Verdict::Proved);
}

TEST(Lemmas, AWitnessComesFromTheHypothesis) {
  EXPECT_EQ(verdictOn(R"((define-fun-rec least ((a (Array Int Int)) (n Int)) Int
      (ite (<= n 0) (select a 0) (ite (< (select a n) (least a (- n 1))) (select a n) (least a (- n 1)))))
    (prove (forall ((a (Array Int Int)) (n Int))
      (=> (>= n 0) (exists ((k Int)) (and (<= 0 k n) (= (select a k) (least a n))))))))"),
            Verdict::Proved);
}

TEST(Lemmas, AnInvariantMayRestOnAQuantifiedPremise) {
  EXPECT_EQ(
      verdictOn(R"((define-fun-rec has ((a (Array Int Int)) (x Int) (first Int) (last Int)) Bool
      (and (<= first last) (let ((m (div (+ first last) 2)))
        (ite (= (select a m) x) true (ite (> (select a m) x) (has a x (+ m 1) last) (has a x first (- m 1)))))))
    (prove (forall ((a (Array Int Int)) (n Int) (k Int))
      (=> (and (<= 0 k n) (forall ((i Int) (j Int)) (=> (<= 0 i j n) (>= (select a i) (select a j)))))
          (has a (select a k) 0 n)))))"),
      Verdict::Proved);
}

}  // namespace
}  // namespace cinch
