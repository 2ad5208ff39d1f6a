#include <gmock/gmock.h>

#include "rewrite/formula.h"
#include "rewrite/predicates.h"
#include "tests/support/theory.h"

namespace cinch {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

const std::string kReach = R"(
  (define-inductive ((reach (Int) Bool))
    ((start (reach 0)) (step (forall ((n Int)) (=> (reach n) (reach (+ n 3))))))))";

const std::string kSmallSteps = R"(
  (declare-datatype Tm ((num (n Int)) (plus (a Tm) (b Tm))))
  (define-inductive ((value (Tm) Bool)) ((number (forall ((k Int)) (value (num k))))))
  (define-inductive ((step (Tm Tm) Bool))
    ((add (forall ((i Int) (j Int)) (step (plus (num i) (num j)) (num (+ i j)))))
     (left (forall ((a Tm) (c Tm) (b Tm)) (=> (step a c) (step (plus a b) (plus c b)))))
     (right (forall ((a Tm) (b Tm) (c Tm)) (=> (value a) (step b c) (step (plus a b) (plus a c)))))))
  (define-inductive ((steps (Tm Tm) Bool))
    ((stay (forall ((a Tm)) (steps a a)))
     (go (forall ((a Tm) (b Tm) (c Tm)) (=> (step a b) (steps b c) (steps a c))))))
  (define-fun-rec eval ((t Tm)) Int (match t (((num k) k) ((plus x y) (+ (eval x) (eval y)))))))";

void expectChecked(const std::string& text) {
  const std::string certificate = Theory(text).certificate();
  ASSERT_THAT(certificate, HasSubstr("(proof ")) << text;
  EXPECT_EQ(Theory(text).check(certificate), Verdict::Proved) << text;
}

TEST(Predicates, GetInductionOnTheirDerivations) {
  expectChecked(kReach +
                "(prove (forall ((n Int)) (=> (reach n) (and (>= n 0) (= (mod n 3) 0)))))");
  expectChecked(kSmallSteps +
                "(prove (forall ((a Tm) (b Tm)) (=> (steps a b) (= (eval a) (eval b)))))");
}

TEST(Predicates, AreInverted) {
  expectChecked(kSmallSteps + "(prove (forall ((a Tm) (b Tm)) (=> (value a) (not (step a b)))))");
  expectChecked(kSmallSteps +
                "(prove (forall ((a Tm) (b Tm) (c Tm)) (=> (step a b) (step a c) (= b c))))");
}

TEST(Predicates, AreDerivedWithTheirWitnesses) {
  expectChecked(kReach + "(prove (reach 30))");
  expectChecked(kSmallSteps +
                "(prove (forall ((a Tm)) (or (value a) (exists ((b Tm)) (step a b)))))");
  expectChecked(kSmallSteps + "(prove (steps (plus (plus (num 1) (num 2)) (num 3)) (num 6)))");
}

TEST(Predicates, MayBePolymorphicAndMutual) {
  expectChecked(R"(
    (declare-datatype L (par (a) ((nil) (cons (hd a) (tl (L a))))))
    (define-inductive ((ev (par (a) (((L a)) Bool))) (od (par (a) (((L a)) Bool))))
      ((none (ev (as nil (L a))))
       (up (forall ((x a) (l (L a))) (=> (ev l) (od (cons x l)))))
       (down (forall ((x a) (l (L a))) (=> (od l) (ev (cons x l)))))))
    (prove (forall ((l (L Int))) (or (ev l) (od l)))))");
}

TEST(Predicates, HoldOfNothingThatHasNoDerivation) {
  const std::string loop =
      "(define-inductive ((p (Int) Bool)) ((r (forall ((n Int)) (=> (p n) (p n))))))";
  expectChecked(loop + "(prove (not (p 1)))");
  EXPECT_NE(verdictOn(loop + "(prove (p 1))", kBrief), Verdict::Proved);
}

TEST(Predicates, FalseClaimsGetCounterexamplesAndNoProof) {
  for (const std::string& text :
       {kReach + "(prove (forall ((n Int)) (=> (reach n) (= (mod n 6) 0))))",
        kSmallSteps + "(prove (forall ((a Tm) (b Tm)) (=> (step a b) (value b))))"}) {
    EXPECT_EQ(verdictOn(text), Verdict::Refuted) << text;
    EXPECT_EQ(verdictOn(text, briefSearch(Options::Only::Prove)), Verdict::Unknown) << text;
  }
}

TEST(Predicates, RulesMustBeMonotoneAndConcludeTheirOwn) {
  const auto isRejected = [](const std::string& rule, const std::string& why) {
    const std::string text =
        "(declare-fun q (Bool) Bool) (define-inductive ((p (Int) Bool)) ((r " + rule + ")))";
    EXPECT_THAT([&] { const Theory theory(text); }, ThrowsMessage<InputError>(HasSubstr(why)));
  };
  isRejected("(=> (not (p 0)) (p 1))", "only positively");
  isRejected("(=> (q (p 0)) (p 1))", "only positively");
  isRejected("(=> (forall ((n Int)) (=> (p n) (> n 0))) (p 1))", "only positively");
  isRejected("(=> (p 0) (q true))", "must conclude");
}

TEST(Predicates, TheKernelTakesHypothesesOnlyFromTheRuleOfTheFirstSplit) {
  Theory theory(R"(
    (define-inductive ((p () Bool)) ((axiom p) (loop (=> p p))))
    (prove (not p)))");
  const Kernel kernel({theory.script.definitions(), {}}, theory.solver, false);
  const Term goal = theory.goal().formula;
  const Term derivation = derivationFor(theory.read("p"));
  const Order order{.derivation = derivation};
  const auto follows = [&](std::size_t rule) {
    const Term obligation = caseObligation(goal, order, {outcomeOf(derivation, rule)}, {{}});
    return kernel.conclude(obligation, {}, 1000000).has_value();
  };
  EXPECT_FALSE(follows(0));
  EXPECT_TRUE(follows(1));
  // A split on a condition may give the same guard as that rule, and tells of no derivation.
  const CaseTree forged{outcomeOf(derivation, 1), {{.calls = {{}}}, {}}};
  EXPECT_THAT([&] { Kernel::induct(goal, order, forged, {}); },
              ThrowsMessage<Rejected>(HasSubstr("does not begin with its cases")));
  EXPECT_THROW(Kernel::mean(theory.function("p"), goal), Rejected);
}

}  // namespace
}  // namespace cinch
