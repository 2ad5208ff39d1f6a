#include "rewrite/bounds.h"
#include "rewrite/polynomial.h"
#include "tests/support/terms.h"

namespace cinch {
namespace {

class Polynomials : public OverVariables {
 protected:
  Polynomial of(const std::string& text) { return Polynomial(read(text)); }
};

TEST_F(Polynomials, EqualOnesHaveOneNormalForm) {
  EXPECT_EQ(of("(* (+ i j) (- i j))").term(), of("(- (* i i) (* j j))").term());
  EXPECT_EQ(of("(* k (* j i))").term(), of("(* (* i k) j)").term());
  EXPECT_EQ(of("(- (+ (len xs) 3 i) (len xs) i)").term(), read("3"));
}

TEST_F(Polynomials, AComparisonIsRoundedToIntegers) {
  EXPECT_EQ(of("(- (* 2 i) 5)").atMostZero(), read("(<= i 2)"));
  EXPECT_EQ(of("(- 5 (* 2 i))").atMostZero(), read("(not (<= i 2))"));
  EXPECT_EQ(of("(- 1 1)").atMostZero(), read("true"));
}

TEST_F(Polynomials, AnEquationWithNoIntegerSolutionIsFalse) {
  EXPECT_EQ(of("(+ (* 2 i) (* 4 j) 1)").equalsZero(), read("false"));
  EXPECT_EQ(of("(- 6 (* 2 i))").equalsZero(), read("(= i 3)"));
}

TEST_F(Polynomials, OnlyAUnitThatOccursOnceIsSolvedFor) {
  EXPECT_EQ(of("(- (+ i 1) (* 2 j))").solveFor(read("i")), of("(- (* 2 j) 1)").term());
  EXPECT_FALSE(of("(- (+ i 1) (* 2 j))").solveFor(read("j")));
  EXPECT_FALSE(of("(+ i (len (cons i xs)))").solveFor(read("i")));
}

TEST(Division, LeavesARemainderThatIsNotNegative) {
  for (int a = -7; a <= 7; ++a) {
    for (const int b : {-3, -1, 1, 2, 5}) {
      const mpz_class remainder = a - b * euclideanQuotient(a, b);
      EXPECT_TRUE(remainder >= 0 && remainder < std::abs(b)) << a << " div " << b;
    }
  }
}

class Intervals : public OverVariables {
 protected:
  Intervals() {
    bounds.assume(read("(<= i 5)"));
    bounds.assume(read("(not (<= i 2))"));
  }
  std::optional<bool> atMostZero(const std::string& text) {
    return bounds.decide(Polynomial(read(text)).atMostZero());
  }
  Bounds bounds;
};

TEST_F(Intervals, DecideOnlyWhatLiesOutside) {
  EXPECT_EQ(atMostZero("(- i 5)"), true);
  EXPECT_EQ(atMostZero("(- i 2)"), false);
  EXPECT_EQ(atMostZero("(- i 4)"), std::nullopt);
  EXPECT_EQ(bounds.decide(read("(= i 6)")), false);
}

TEST_F(Intervals, PassThroughSumsMultiplesAndQuotients) {
  bounds.assume(read("(= j 4)"));
  EXPECT_EQ(atMostZero("(- i (* 2 j))"), true);
  EXPECT_EQ(atMostZero("(div i 2)"), false);
  EXPECT_EQ(atMostZero("(+ i k)"), std::nullopt);
}

TEST_F(Intervals, ShrinkAtAnExcludedEnd) {
  bounds.assume(read("(not (= i 3))"));
  EXPECT_FALSE(bounds.valueOf(read("i")));
  bounds.assume(read("(not (= i 5))"));
  EXPECT_TRUE(bounds.valueOf(read("i")) == mpz_class(4));
}

}  // namespace
}  // namespace cinch
