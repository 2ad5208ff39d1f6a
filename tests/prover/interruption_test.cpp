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
  EXPECT_EQ(theory.decide().stop, Stop::Cancelled);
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

/// McCarthy's function needs a measure, a domain and a postcondition, which are all proved by
/// search.
TEST(Interruption, AtAnyEventOfAnAdmissionLosesNothing) {
  for (int events = 0, stop = 1; events + 1 >= stop; ++stop) {
    Theory theory(R"((define-fun-rec m ((n Int)) Int (ite (> n 100) (- n 10) (m (m (+ n 11)))))
      (prove (forall ((n Int)) (=> (<= n 101) (= (m n) 91)))))",
                  {.seconds = 300, .steps = 20000000});
    events = 0;
    theory.prover.journal().start(
        [&](const std::string& /*line*/) {
          if (++events == stop) theory.prover.cancel();
        },
        false);
    theory.decide();
    theory.prover.journal().start({}, false);
    theory.prover.resume();
    ASSERT_EQ(theory.decide().verdict, Verdict::Proved) << "stopped at event " << stop;
  }
}

/// Z3 aborts if a budget runs out while it takes Spacer apart, which is just after the answer.
TEST(Interruption, OfSpacerAtAnyPointNearItsEndIsHarmless) {
  TermBank bank;
  const Term x = bank.newVariable("x", bank.intSort());
  const Symbol* predicate = bank.newFunction("P", {bank.intSort()}, bank.boolSort());
  const auto at = [&](Term value) { return bank.make(predicate, {value}); };
  const std::vector<Clause> clauses{{{}, at(bank.numeral(0))},
                                    {{at(x)}, at(x + 1)},
                                    {{at(x), lessThan(x, bank.numeral(0))}, bank.truth(false)}};
  const auto solves = [&](unsigned budget) {
    return Solver(bank).proposeModel(clauses, {at(x)}, budget).status ==
           Satisfiability::Satisfiable;
  };
  unsigned enough = 1U << 16U;
  ASSERT_TRUE(solves(enough));
  for (unsigned step = enough / 2; step > 0; step /= 2) enough -= solves(enough - step) ? step : 0;
  Solver reused(bank);
  EXPECT_EQ(reused.proposeModel(clauses, {at(x)}, enough / 2).status, Satisfiability::Unknown);
  EXPECT_TRUE(
      reused.unsatisfiable({lessThan(x, bank.numeral(0)), lessThan(bank.numeral(0), x)}, {}));
  EXPECT_TRUE(reused.proposeModel(clauses, {at(x)}, 2 * enough).values.at(0));
  for (unsigned budget = enough - 60; budget < enough + 60; ++budget) solves(budget);
}

}  // namespace
}  // namespace cinch
