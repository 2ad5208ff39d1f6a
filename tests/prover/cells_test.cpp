// Invariants about the cells of arrays and the keys of maps, and about defined functions.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "prover/testing/generator.h"
#include "rewrite/print.h"
#include "tests/support/theory.h"

namespace cinch {
namespace {

using testing::HasSubstr;

/// In a clause, `a`, `b` and `c` are arrays, `s` and `t` are sets, and `f` is a truth value.
std::string clausesOf(std::string_view declarations, const std::vector<std::string>& clauses) {
  std::string text = fmt::format(
      "(set-logic HORN)(define-sort A () (Array Int Int))(define-sort S () (Array Int Bool)){}",
      declarations);
  for (const std::string& clause : clauses) {
    text += fmt::format(R"((assert (forall ((a A) (b A) (c A) (s S) (t S) (f Bool) (n Int) (i Int)
      (j Int) (m Int) (x Int) (y Int)) {})))",
                        clause);
  }
  return text;
}

std::string eachCell(std::string_view from, std::string_view to, std::string_view body) {
  return fmt::format("(forall ((k Int)) (=> (and (<= {} k) (< k {})) {}))", from, to, body);
}

const std::string kInOrder =
    "(forall ((k Int) (l Int)) (=> (and (<= 0 k) (< k l) (< l n)) (<= (select a k) (select a l))))";

constexpr const char* kSumOfCells = R"((define-fun-rec sum ((a A) (n Int)) Int
  (ite (<= n 0) 0 (+ (sum a (- n 1)) (select a (- n 1))))))";

/// The meanings in the model, once its certificate has been checked against a fresh reading.
std::string checkedModelOf(const std::string& text) {
  Theory theory(text);
  const Outcome outcome = theory.decide();
  if (!outcome.model) return "no model";
  EXPECT_EQ(Theory(text).check(certificateHeader() + certificateEntry(theory.goal(), outcome)),
            outcome.verdict);
  std::string meanings;
  for (const Definition& predicate : outcome.model->predicates)
    meanings += show(predicate.body) + "\n";
  return meanings;
}

bool hasCheckedDerivation(const std::string& text) {
  Theory theory(text);
  const Outcome outcome = theory.decide();
  return !outcome.derivation.empty() &&
         Theory(text).check(certificateHeader() + certificateEntry(theory.goal(), outcome)) ==
             outcome.verdict;
}

std::string fillTo(std::string_view limit, int first) {
  return clausesOf("(declare-fun L (A Int Int) Bool)",
                   {fmt::format("(L a {} {})", limit, first),
                    "(=> (L a n i) (< i n) (L (store a i 7) n (+ i 1)))",
                    "(=> (L a n i) (>= i n) " + eachCell("0", "n", "(= (select a k) 7)") + ")"});
}

TEST(Cells, AClaimIsCutAtTheCounterAndNothingElseIsSaid) {
  EXPECT_EQ(checkedModelOf(fillTo("n", 0)),
            "(forall ((k Int)) (=> (and (<= 0 k) (> x3 k)) (= (select x1 k) 7)))\n");
  EXPECT_TRUE(hasCheckedDerivation(fillTo("n", 1)));
}

TEST(Cells, ALoopTooLongToRunGetsTheSameInvariant) {
  EXPECT_THAT(checkedModelOf(fillTo("1000000", 0)), HasSubstr("(= (select x1 k) 7)"));
}

TEST(Cells, AClaimIsCarriedBackThroughAStoreToAnEarlierLoop) {
  EXPECT_THAT(
      checkedModelOf(clausesOf(
          "(declare-fun L (A A Int Int) Bool)(declare-fun M (A A A Int Int) Bool)",
          {"(L a b n 0)",
           "(=> (L a b n i) (< i n) (> x y) (L (store a i x) (store b i y) n (+ i 1)))",
           "(=> (L a b n i) (>= i n) (M a b c n 0))",
           "(=> (M a b c n i) (< i n) (M a b (store c i (- (select a i) (select b i))) n (+ i 1)))",
           "(=> (M a b c n i) (>= i n) " + eachCell("0", "n", "(> (select c k) 0)") + ")"})),
      HasSubstr("(> (select x1 k) (select x2 k))"));
}

TEST(Cells, InsertionSortGetsFactsAboutTwoCells) {
  EXPECT_THAT(
      checkedModelOf(clausesOf(
          "(declare-fun L (A Int Int) Bool)(declare-fun M (A Int Int Int) Bool)",
          {"(=> (> n 0) (L a n 1))", "(=> (L a n i) (< i n) (M a n i i))",
           R"((=> (M a n i j) (> j 0) (= x (select a (- j 1))) (= y (select a j)) (> x y)
              (M (store (store a j x) (- j 1) y) n i (- j 1))))",
           "(=> (M a n i j) (or (<= j 0) (<= (select a (- j 1)) (select a j))) (L a n (+ i 1)))",
           "(=> (L a n i) (>= i n) " + kInOrder + ")"})),
      HasSubstr("(=> (and (<= 0 k) (> l k) (> x3 l)) (<= (select x1 k) (select x1 l)))"));
}

TEST(Cells, AnEquationWithAnInputIsAClaimThoughSimplifyingHidesIt) {
  EXPECT_THAT(
      checkedModelOf(clausesOf(
          "(declare-fun L (A Int Int Int Int) Bool)",
          {"(=> " + kInOrder + " (L a n x 0 (- n 1)))",
           "(=> (L a n x i j) (< i j) (< (+ (select a i) (select a j)) x) (L a n x (+ i 1) j))",
           "(=> (L a n x i j) (< i j) (> (+ (select a i) (select a j)) x) (L a n x i (- j 1)))",
           "(=> (L a n x i j) (>= i j) (<= 0 y) (< y m n) (= (+ (select a y) (select a m)) x) "
           "false)"})),
      HasSubstr("(forall ((k Int) (l Int))"));
}

std::string searchFrom(int first) {
  return clausesOf("(declare-fun L (A Int Int Bool) Bool)",
                   {fmt::format("(L a n {} false)", first),
                    "(=> (L a n i f) (< i n) (L a n (+ i 1) (or f (= (select a i) 0))))",
                    "(=> (L a n i f) (>= i n) (= f (exists ((k Int)) (and (<= 0 k) (< k n) (= "
                    "(select a k) 0)))))"});
}

TEST(Cells, AFlagSplitsTheInvariantIntoAWitnessAndItsAbsence) {
  EXPECT_THAT(checkedModelOf(searchFrom(0)),
              testing::AllOf(HasSubstr("exists"), HasSubstr("forall")));
  EXPECT_TRUE(hasCheckedDerivation(searchFrom(1)));
}

TEST(Cells, TheKeysThatAreLeftAreARange) {
  EXPECT_THAT(
      checkedModelOf(clausesOf(
          "(declare-fun L (S S A Int) Bool)",
          {"(L s s a 0)",
           "(=> (L s t a m) (select t x) (L s (store t x false) a (ite (> (select a x) m) (select "
           "a x) m)))",
           "(=> (L s t a m) (= t ((as const S) false)) (select s y) (<= (select a y) m))"})),
      HasSubstr("(not (select x2 k))"));
}

TEST(Cells, ARangeNeedsNoArray) {
  EXPECT_THAT(checkedModelOf(clausesOf(
                  "(declare-fun L (Int Int) Bool)",
                  {"(L n 2)", "(=> (L n i) (< i n) (distinct (mod n i) 0) (L n (+ i 1)))",
                   "(=> (L n i) (>= i n) " + eachCell("2", "n", "(distinct (mod n k) 0)") + ")"})),
              HasSubstr("(mod x1 k)"));
}

TEST(Cells, ALoopThatIsAFunctionGetsThemToo) {
  Theory theory(R"((define-sort A () (Array Int Int))
    (declare-datatype Out ((out (cells A) (border Int))))
    (define-fun-rec split ((a A) (i Int) (j Int) (n Int)) Out
      (ite (>= j n) (out a i)
        (ite (< (select a j) 0)
          (split (store (store a i (select a j)) j (select a i)) (+ i 1) (+ j 1) n)
          (split a i (+ j 1) n))))
    (prove (forall ((a A) (n Int) (k Int)) (let ((o (split a 0 0 n)))
      (=> (<= 0 (border o) k) (< k n) (>= (select (cells o) k) 0))))))");
  EXPECT_EQ(theory.decide().verdict, Verdict::Proved);
}

std::string fibonacciFrom(int first) {
  return clausesOf(R"((declare-fun L (Int Int Int Int) Bool)
      (define-fun-rec fib ((n Int)) Int (ite (<= n 0) 0 (ite (= n 1) 1 (+ (fib (- n 1)) (fib (- n 2)))))))",
                   {fmt::format("(=> (>= n 0) (L n 0 0 {}))", first),
                    "(=> (L n i x y) (< i n) (L n (+ i 1) y (+ x y)))",
                    "(=> (L n i x y) (>= i n) (= x (fib n)))"});
}

TEST(Accumulators, EachIsAFunctionOfTheCounter) {
  EXPECT_THAT(checkedModelOf(fibonacciFrom(1)), HasSubstr("(= x3 (fib x2)) (= x4 (fib (+ x2 1)))"));
  EXPECT_TRUE(hasCheckedDerivation(fibonacciFrom(2)));
}

TEST(Accumulators, ASumOverAMapIsKeptByTheLawOfAStore) {
  EXPECT_EQ(checkedModelOf(clausesOf(
                std::string(kSumOfCells) + "(declare-fun L (A Int Int) Bool)",
                {"(L a n (sum a n))",
                 "(=> (L a n m) (<= 0 i) (< i n) (L (store a i (+ (select a i) x)) n (+ m x)))",
                 "(=> (L a n m) (= m (sum a n)))"})),
            "(= x3 (sum x1 x2))\n");
}

TEST(Cells, ARandomLoopHasAModelJustIfNoRunBreaksItsClaim) {
  constexpr int kLongest = 8;
  Random random(1);
  int models = 0;
  int derivations = 0;
  for (int round = 0; round < 24; ++round) {
    const int first = random.below(2);
    const int shift = random.below(2);
    const int gain = random.below(3) - 1;
    const int from = random.below(3);
    // Cell `i + shift` gets `i + gain`, and the claim is that no cell is below its position less
    // one.
    bool broken = false;
    for (int n = 0; n < kLongest; ++n) {
      std::vector<int> cells(kLongest + 1, -kLongest);
      for (int i = first; i < n; ++i) cells.at(i + shift) = i + gain;
      for (int k = from; k < n; ++k)
        broken = broken || cells.at(static_cast<std::size_t>(k)) < k - 1;
    }
    const std::string text = clausesOf(
        "(declare-fun L (A Int Int) Bool)",
        {fmt::format("(L a n {})", first),
         fmt::format("(=> (L a n i) (< i n) (L (store a (+ i {}) (+ i (- {} 1))) n (+ i 1)))",
                     shift, gain + 1),
         "(=> (L a n i) (>= i n) " +
             eachCell(std::to_string(from), "n", "(>= (select a k) (- k 1))") + ")"});
    const Outcome outcome = Theory(text).decide();
    EXPECT_EQ(outcome.model.has_value(), !broken) << text;
    EXPECT_EQ(outcome.derivation.empty(), !broken) << text;
    ++(broken ? derivations : models);
  }
  EXPECT_GT(models, 3);
  EXPECT_GT(derivations, 3);
}

}  // namespace
}  // namespace cinch
