// A search that is stopped leaves behind what later goals build on. Wherever that happens, they
// must be able to prove as much as they would have.
#include <gtest/gtest.h>

#include "tests/support/theory.h"

namespace cinch {
namespace {

TEST(Interruption, BeforeTheAssumptionsAreReadLosesNoneOfThem) {
  Theory theory(withPrelude(R"((declare-fun count (List) Int)
    (assert (forall ((xs List)) (ite (= xs nil) (= (count xs) 0) (= (count xs) (+ 1 (count (tail xs)))))))
    (prove (forall ((xs List)) (= (count xs) (len xs)))))"),
                {.seconds = 300, .steps = 2000000});
  theory.prover.cancel();
  EXPECT_EQ(theory.decide().reason, "cancelled");
  EXPECT_EQ(theory.decide().verdict, Verdict::Proved);
}

TEST(Interruption, WhileAFunctionIsFittedLosesNoClosedForm) {
  Theory theory(R"((declare-datatype Nat ((zero) (succ (pred Nat))))
    (define-fun-rec add ((m Nat) (n Nat)) Nat (ite (= m zero) n (succ (add (pred m) n))))
    (define-fun-rec mul ((m Nat) (n Nat)) Nat (ite (= m zero) zero (add n (mul (pred m) n))))
    (prove (forall ((m Nat) (n Nat)) (= (mul m n) (mul n m)))))");
  theory.prover.journal().start(
      [&](const std::string& line) {
        if (line.find("from arithmetic") != std::string::npos) theory.prover.cancel();
      },
      false);
  EXPECT_EQ(theory.decide().reason, "cancelled");
  theory.prover.journal().start({}, false);
  EXPECT_EQ(theory.decide().verdict, Verdict::Proved);
  EXPECT_EQ(theory.prover.journal().source("arithmetic").proved, 2);
}

}  // namespace
}  // namespace cinch
