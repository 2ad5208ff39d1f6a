#include <fmt/format.h>
#include <gmock/gmock.h>

#include "prover/horn/clauses.h"
#include "prover/invariants/envelope.h"
#include "prover/invariants/runs.h"
#include "rewrite/print.h"
#include "tests/support/theory.h"

namespace cinch {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::Not;

std::vector<std::string> envelopeOf(const std::vector<std::array<int, 2>>& points) {
  TermBank bank;
  const Terms parameters{bank.newVariable("x", bank.intSort()),
                         bank.newVariable("y", bank.intSort())};
  const HornSystem system{
      {{bank.newFunction("P", sortsOf(parameters), bank.boolSort()), parameters}}, {}};
  Envelope envelope(vocabulariesOf(system, {}, {}).front());
  for (const auto& [x, y] : points) {
    envelope.include({Value::small(1), Value::small(x), Value::small(y)},
                     Envelope::Origin::Sampled);
  }
  std::vector<std::string> facts;
  for (const Term fact : envelope.conjuncts()) facts.push_back(show(fact));
  return facts;
}

TEST(Envelope, KeepsTheEquationsBoundsAndRemaindersOfItsPoints) {
  const std::vector<std::string> facts = envelopeOf({{0, 1}, {3, 7}, {9, 19}});
  EXPECT_THAT(facts, Contains("(= y (+ 1 (* 2 x)))"));
  EXPECT_THAT(facts, Contains("(<= 0 x)"));
  EXPECT_THAT(facts, Contains("(= (mod x 3) 0)"));
}

TEST(Envelope, LosesWhatAFurtherPointBreaks) {
  const std::vector<std::string> facts = envelopeOf({{0, 1}, {3, 7}, {9, 19}, {-5, 0}});
  EXPECT_THAT(facts, Not(Contains(HasSubstr("(= y"))));
  EXPECT_THAT(facts, Not(Contains("(<= 0 x)")));
  EXPECT_THAT(facts, Contains("(<= 0 y)"));
}

constexpr const char* kBytes = R"((define-fun-rec bytes ((xs List)) Bool
  (or (= xs nil) (and (<= 0 (head xs) 255) (bytes (tail xs))))))";

TEST(Loops, APremiseOnAllElementsTellsOfTheOneThatATurnReads) {
  EXPECT_EQ(verdictOn(withPrelude(std::string(kBytes) + R"(
    (define-fun-rec hash ((xs List) (h Int)) Int (ite (= xs nil) h (hash (tail xs) (+ (* 31 h) (head xs)))))
    (prove (forall ((xs List)) (=> (bytes xs) (>= (hash xs 7) 7)))))")),
            Verdict::Proved);
}

TEST(Loops, ATotalGainsAtMostSoMuchForEachElement) {
  const auto verdictWith = [](const std::string& most) {
    return verdictOn(withPrelude(std::string(kBytes) + R"(
      (define-fun-rec total ((xs List) (t Int)) Int (ite (= xs nil) t (total (tail xs) (+ t (head xs)))))
      (prove (forall ((xs List)) (=> (bytes xs) (<= (len xs) 200) (<= (total xs 0) )" +
                                 most + "))))"));
  };
  EXPECT_EQ(verdictWith("51000"), Verdict::Proved);
  EXPECT_EQ(verdictWith("50999"), Verdict::Refuted);
}

TEST(Runs, SpreadToTheEndOfAChainThatNoWalkGetsThrough) {
  constexpr int kLast = 100;
  std::string text =
      "(set-logic HORN) (declare-fun P0 (Int) Bool) (assert (forall ((x Int)) (P0 x)))";
  for (int i = 1; i <= kLast; ++i) {
    text += fmt::format(R"((declare-fun P{0} (Int) Bool)
      (assert (forall ((x Int)) (=> (P{1} x) (P{0} (+ x 1))))))",
                        i, i - 1);
  }
  Theory theory(text + "(assert (not (P0 1000000))) (check-sat)");
  Session& session = theory.prover.prepare(theory.goal(), {})->session;
  const HornSystem system =
      clausesIn(theory.goal(), theory.script.definitions(), session.deadline).value().system;
  const std::size_t last = system.indexOf(theory.function("P100"));
  Runs runs(session, system);
  runs.walk(3, 10);
  EXPECT_EQ(runs.countOf(last), 0U);
  runs.spread();
  EXPECT_GT(runs.countOf(last), 1U);
}

TEST(Products, ARemainderMayBeTakenEarly) {
  EXPECT_EQ(verdictOn(R"((prove (forall ((a Int) (b Int) (m Int))
    (=> (> m 0) (= (mod (* a (mod b m)) m) (mod (* a b) m))))))"),
            Verdict::Proved);
}

TEST(Products, NothingIsAssumedOfADivisionByZero) {
  EXPECT_NE(verdictOn("(prove (forall ((a Int) (m Int)) (= a (+ (* m (div a m)) (mod a m)))))",
                      briefSearch(Options::Only::Prove)),
            Verdict::Proved);
}

TEST(Frames, ATermOnArraysLeavesTheRegistersBelowItsOwn) {
  EXPECT_EQ(verdictOn(R"((declare-datatype E ((lit (n Int)) (plus (a E) (b E))))
    (define-fun-rec value ((e E)) Int (match e (((lit k) k) ((plus x y) (+ (value x) (value y))))))
    (define-fun-rec load ((e E) (r Int) (m (Array Int Int))) (Array Int Int)
      (match e (((lit k) (store m r k))
                ((plus x y) (let ((s (load y (+ r 1) (load x r m)))) (store s r (+ (select s r) (select s (+ r 1)))))))))
    (prove (forall ((e E) (m (Array Int Int))) (= (select (load e 0 m) 0) (value e)))))"),
            Verdict::Proved);
}

TEST(Postconditions, ANestedRecursionHasACertificate) {
  const std::string text =
      R"((define-fun-rec m ((n Int)) Int (ite (> n 100) (- n 10) (m (m (+ n 11)))))
    (prove (forall ((n Int)) (>= (m n) 91))))";
  const std::string certificate = Theory(text).certificate();
  EXPECT_THAT(certificate, HasSubstr("(promise"));
  EXPECT_EQ(Theory(text).check(certificate), Verdict::Proved);
}

class GivenPostcondition : public testing::Test {
 protected:
  /// Admits `f` with whichever of its obligations Z3 can show.
  void admit(const std::string& domain, const std::string& postcondition) {
    const Definition* definition = theory.script.definitions().find(theory.function("f"));
    const Substitution own{{theory.read("n"), definition->parameters[0]}};
    Termination termination{Termination::Kind::Measure};
    termination.rankings[definition->function] = {own(theory.read(domain)), definition->parameters,
                                                  own(theory.read(postcondition))};
    for (const Term obligation : obligationsOf({definition}, termination.rankings)) {
      if (const auto theorem = kernel.conclude(obligation, {}, Effort::kUsual))
        termination.descents.push_back(*theorem);
    }
    kernel.admit({definition}, termination);
  }

  Theory theory{R"((define-fun-rec f ((n Int)) Int (ite (<= n 0) 0 (+ 1 (f (f (- n 1))))))
    (prove (forall ((n Int)) (>= (f n) 0))))"};
  Kernel kernel{{theory.script.definitions(), {}}, theory.solver, false};
};

TEST_F(GivenPostcondition, TheKernelTakesOneThatIsKept) {
  EXPECT_NO_THROW(admit("(>= n 0)", "(<= 0 (f n) n)"));
}

TEST_F(GivenPostcondition, TheKernelRejectsOneThatIsBrokenOrTooWeak) {
  EXPECT_THROW(admit("(>= n 0)", "(= (f n) 0)"), Rejected);
  EXPECT_THROW(admit("(>= n 0)", "false"), Rejected);
  EXPECT_THROW(admit("(>= n 0)", "(<= 0 (f n))"), Rejected);
}

TEST_F(GivenPostcondition, TheKernelRejectsOneAboutAnotherCall) {
  EXPECT_THAT([&] { admit("(>= n 0)", "(and (<= 0 (f n) n) (= (f 7) (f 7)))"); },
              testing::ThrowsMessage<Rejected>(HasSubstr("left out")));
}

}  // namespace
}  // namespace cinch
