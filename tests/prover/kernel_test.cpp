#include <gmock/gmock.h>

#include "prover/kernel/kernel.h"
#include "rewrite/formula.h"
#include "tests/support/theory.h"

namespace cinch {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

constexpr unsigned kBudget = 10000000;

class KernelTest : public testing::Test {
 protected:
  Theory theory{withPrelude(R"(
    (declare-fun p (Nat) Bool)
    (define-fun-rec loop ((n Int)) Int (+ 1 (loop n)))
    (define-funs-rec ((ping ((n Int)) Int) (pong ((n Int)) Int)) ((+ 1 (pong n)) (ping n)))
    (prove (forall ((n Nat) (m Nat) (i Int)) (= (add Z n) n))))")};
  Kernel kernel{{theory.script.definitions(), {}}, theory.solver, false};
  Term n = theory.read("n");
  Term smaller = patternFor(n.sort()->successor, n)[0];
  Order bySize{{magnitude(n)}};
  CaseTree structural{n, {{}, {.calls = {{{n, smaller}}}}}};

  const Definition* definitionOf(const std::string& name) {
    return theory.script.definitions().find(theory.function(name));
  }

  /// Each case, as far as the equation of `add` shows it.
  std::vector<Theorem> leavesFor(Term goal, const Order& order, const CaseTree& cases) {
    const Definition* add = definitionOf("add");
    const Instance unfolding{kernel.admit({add}, {}).at(0), add->at(theory.read("(add Z n)"))};
    std::vector<Theorem> leaves;
    for (std::size_t i = 0; i < cases.branches.size(); ++i) {
      const Term obligation =
          caseObligation(goal, order, {outcomeOf(cases.subject, i)}, cases.branches[i].calls);
      if (const auto leaf = kernel.conclude(obligation, {unfolding}, kBudget)) {
        leaves.push_back(*leaf);
      }
    }
    return leaves;
  }

  Theorem induct(Term goal, const CaseTree& cases) {
    return Kernel::induct(goal, bySize, cases, leavesFor(goal, bySize, cases));
  }
};

TEST_F(KernelTest, AcceptsAnHonestInduction) {
  EXPECT_EQ(induct(theory.goal().formula, structural).formula(), theory.goal().formula);
}

TEST_F(KernelTest, AnInstanceOfAnEquationByCasesSaysOnlyWhatItsOwnCaseDoes) {
  const Definition* add = definitionOf("add");
  const Theorem equation = kernel.admit({add}, {}).at(0);
  const auto follows = [&](const std::string& call, const std::string& value) {
    const Instance instance{equation, add->at(theory.read(call))};
    return kernel.conclude(theory.read("(= " + call + " " + value + ")"), {instance}, kBudget)
        .has_value();
  };
  EXPECT_TRUE(follows("(add m Z)", "m"));
  EXPECT_TRUE(follows("(add m (S n))", "(S (add m n))"));
  EXPECT_FALSE(follows("(add m (S n))", "m"));
  EXPECT_FALSE(follows("(add m n)", "m"));
  EXPECT_FALSE(follows("(add m n)", "(S (add m (pred n)))"));
}

TEST_F(KernelTest, RejectsAMissingCase) {
  const CaseTree baseOnly{n, {CaseTree()}};
  EXPECT_THAT([&] { induct(theory.read("(= n Z)"), baseOnly); },
              ThrowsMessage<Rejected>(HasSubstr("a case is missing")));
}

TEST_F(KernelTest, RejectsAHypothesisThatIsNotSmaller) {
  const Term goal = theory.read("(p n)");
  const CaseTree circular{.calls = {{{n, n}}}};
  EXPECT_FALSE(kernel.conclude(caseObligation(goal, bySize, {}, circular.calls), {}, kBudget));
  const Theorem tautology = kernel.conclude(implies(goal, goal), {}, kBudget).value();
  EXPECT_THAT([&] { Kernel::induct(goal, bySize, circular, {tautology}); },
              ThrowsMessage<Rejected>(HasSubstr("not its obligation")));
}

TEST_F(KernelTest, RejectsAMeasureThatFallsWithoutEnd) {
  const Term i = theory.read("i");
  EXPECT_FALSE(kernel.conclude(
      caseObligation(theory.read("(< 0 i)"), {{i}}, {}, {{{i, theory.read("(- i 1)")}}}), {},
      kBudget));
}

TEST_F(KernelTest, RejectsAHypothesisThatDropsAPremise) {
  const Term goal = theory.read("(=> (p n) (= n Z))");
  const Term hypothesis = Substitution{{n, smaller}}(theory.read("(= n (S n))"));
  std::vector<Theorem> leaves = leavesFor(goal, bySize, structural);
  ASSERT_EQ(leaves.size(), 1U);
  leaves.push_back(
      kernel.conclude(implies({outcomeOf(n, 1), hypothesis}, goal), {}, kBudget).value());
  EXPECT_THAT([&] { Kernel::induct(goal, bySize, structural, leaves); },
              ThrowsMessage<Rejected>(HasSubstr("not its obligation")));
}

TEST_F(KernelTest, RejectsACaseVariableThatTheGoalCaptures) {
  // It is false, and yet follows from each case if the field may be the goal's own variable.
  const Term goal = either(theory.read("(= n Z)"), outcomeOf(n, 1));
  EXPECT_THAT([&] { induct(goal, structural); },
              ThrowsMessage<Rejected>(HasSubstr("already in use")));
}

TEST_F(KernelTest, RejectsAnIllSortedInstance) {
  const Theorem theorem = induct(theory.goal().formula, structural);
  const Instance instance{theorem, {{n, theory.read("i")}}};
  EXPECT_THAT([&] { kernel.conclude(theory.read("false"), {instance}, kBudget); },
              ThrowsMessage<Rejected>(HasSubstr("ill-sorted")));
}

TEST_F(KernelTest, RejectsAChangedDefinition) {
  Definition changed = *definitionOf("add");
  changed.body = theory.read("Z");
  EXPECT_THAT([&] { kernel.admit({&changed}, {}); },
              ThrowsMessage<Rejected>(HasSubstr("not the problem's definition")));
  EXPECT_THROW(kernel.define(changed), Rejected);
}

TEST_F(KernelTest, RejectsEachArgumentForAnEndlessRecursion) {
  using Kind = Termination::Kind;
  for (const Kind kind :
       {Kind::SizeChange, Kind::PathOrder, Kind::Measure, Kind::TailRecursion, Kind::Trusted}) {
    EXPECT_THROW(kernel.admit({definitionOf("loop")}, {kind}), Rejected);
  }
}

TEST_F(KernelTest, RejectsHalfOfAMutualRecursion) {
  EXPECT_THAT([&] { kernel.admit({definitionOf("ping")}, {}); },
              ThrowsMessage<Rejected>(HasSubstr("left out")));
}

TEST_F(KernelTest, RejectsAMeaningThatIsNotThatOfItsBinder) {
  const Symbol* closure = theory.read("(lambda ((k Int)) (+ k 1))").symbol();
  const Symbol* quantifier = theory.read("(forall ((k Nat)) (p k))").symbol();
  EXPECT_EQ(Kernel::mean(closure, closureEquation(closure)).formula(), closureEquation(closure));
  EXPECT_THROW(Kernel::mean(closure, theory.read("false")), Rejected);
  EXPECT_THROW(Kernel::mean(closure, instantiationOf(quantifier)), Rejected);
  EXPECT_THROW(Kernel::mean(quantifier, implies(quantifier->body, theory.bank.make(quantifier))),
               Rejected);
  EXPECT_THROW(Kernel::mean(theory.function("p"), theory.read("(p n)")), Rejected);
}

TEST_F(KernelTest, RejectsADefinitionOfTheProblemThatHasAFreeVariable) {
  Definitions open;
  const Symbol* p = theory.read("(p n)").symbol();
  open.add({p, {n}, theory.read("(= n m)")});
  const Problem problem{open, {}};
  Kernel other(problem, theory.solver, false);
  EXPECT_THAT([&] { other.admit({other.definitions().find(p)}, {}); },
              ThrowsMessage<Rejected>(HasSubstr("distinct variables")));
}

TEST_F(KernelTest, ConcludesNothingThatDoesNotFollow) {
  const Instance equation{kernel.admit({definitionOf("add")}, {}).at(0), {}};
  EXPECT_FALSE(kernel.conclude(theory.read("(= (add n m) n)"), {equation}, kBudget));
  EXPECT_THROW(kernel.conclude(n, {}, kBudget), Rejected);
}

TEST_F(KernelTest, RejectsAnAssumptionThatTheProblemDoesNotMake) {
  EXPECT_THROW(kernel.assume(theory.read("(p n)")), Rejected);
}

}  // namespace
}  // namespace cinch
