#include "rewrite/decision_tree.h"
#include "rewrite/termination.h"
#include "tests/support/terms.h"

namespace cinch {
namespace {

class CallGraph : public OverVariables {
 protected:
  CallGraph()
      : OverVariables(R"(
    (define-funs-rec ((even ((n Nat)) Bool) (odd ((n Nat)) Bool))
      ((match n ((Z true) ((S u) (odd u)))) (match n ((Z false) ((S u) (even u))))))
    (define-fun-rec up ((x Int) (y Int)) Int (ite (<= y x) 0 (ite (= x 3) (up (+ x 2) y) (+ 1 (up (+ x 1) y)))))
    (define-fun-rec swap ((us List) (vs List)) Int (ite (= us nil) 0 (swap (cons 0 vs) (tail us))))
    (define-fun-rec twice ((x Int)) Bool (and (twice (- x 1)) (twice (- x 2)))))") {}

  std::vector<Component> below(const std::string& name) {
    return componentsOf(theory.script.definitions(), {theory.function(name)});
  }
  RecursiveCalls callsOf(const std::string& name) { return recursiveCallsOf(below(name).back()); }
  bool isValid(Term formula) { return theory.solver.unsatisfiable({negation(formula)}, {}); }
};

TEST_F(CallGraph, CalleesComeFirstAndACycleIsOneComponent) {
  EXPECT_THAT(below("rev"),
              ElementsAre(Component{&definition("app")}, Component{&definition("rev")}));
  EXPECT_THAT(below("odd"),
              ElementsAre(UnorderedElementsAre(&definition("even"), &definition("odd"))));
}

TEST_F(CallGraph, ACallKnowsItsGuardsAndWhetherItIsATailCall) {
  const RecursiveCalls calls = callsOf("up");
  ASSERT_EQ(calls.size(), 2U);
  EXPECT_THAT(shown(calls[0].guards), ElementsAre("(> y x)", "(= x 3)"));
  EXPECT_THAT(shown(calls[1].guards), ElementsAre("(> y x)", "(not (= x 3))"));
  EXPECT_TRUE(calls[0].tail);
  EXPECT_FALSE(calls[1].tail);
}

TEST_F(CallGraph, TwoCallsDoNotGuardEachOther) {
  const RecursiveCalls calls = callsOf("twice");
  ASSERT_EQ(calls.size(), 2U);
  EXPECT_THAT(calls[0].guards, IsEmpty());
  EXPECT_THAT(calls[1].guards, ElementsAre(calls[0].call));
}

TEST_F(CallGraph, DescentComparesOneArgumentWithOneParameter) {
  const RecursiveCall call = callsOf("app").at(0);
  EXPECT_EQ(descentOf(call, 0, 0), Descent::Strict);
  EXPECT_EQ(descentOf(call, 1, 1), Descent::Weak);
  EXPECT_EQ(descentOf(call, 0, 1), Descent::None);
}

TEST_F(CallGraph, SizeChangeRejectsAnArgumentThatRegainsWhatItLost) {
  EXPECT_TRUE(terminatesBySizeChange(callsOf("even")));
  EXPECT_FALSE(terminatesBySizeChange(callsOf("swap")));
}

TEST_F(CallGraph, AMeasureFallsLexicographicallyAndOnlyFromZeroOrAbove) {
  const auto measure = [&](int a, int b) { return Measure{bank.numeral(a), bank.numeral(b)}; };
  EXPECT_TRUE(isValid(falls(measure(1, 0), measure(0, 9))));
  EXPECT_TRUE(isValid(falls(measure(1, 1), measure(1, 0))));
  EXPECT_FALSE(isValid(falls(measure(1, 1), measure(2, 0))));
  EXPECT_FALSE(isValid(falls(measure(1, 1), measure(1, 1))));
  EXPECT_FALSE(isValid(falls(measure(-1, 0), measure(-2, 0))));
}

TEST_F(CallGraph, TheObligationsHoldOnlyOfAMeasureThatFalls) {
  const Definition& up = definition("up");
  const auto accepts = [&](Term measure) {
    const Terms obligations = obligationsOf({&up}, {{up.function, {bank.truth(true), {measure}}}});
    return isValid(conjunction(bank, obligations));
  };
  EXPECT_TRUE(accepts(up.parameters[1] - up.parameters[0]));
  EXPECT_FALSE(accepts(up.parameters[1]));
  EXPECT_FALSE(accepts(bank.numeral(0) - up.parameters[0]));
}

TEST_F(CallGraph, ADecisionTreeAsksOnlyAboutWhatIsTakenApart) {
  const Definition& app = definition("app");
  const DecisionTree tree = decisionTreeOf(app, {&app}, true, bank.truth(true));
  EXPECT_EQ(tree.kind, DecisionTree::Kind::Question);
  EXPECT_TRUE(tests(tree, app.parameters[0]));
  EXPECT_FALSE(tests(tree, app.parameters[1]));
  EXPECT_NE(tree.branches.at(0).recursive, tree.branches.at(1).recursive);
}

TEST_F(CallGraph, ADecisionTreeIsOpenOutsideTheDomain) {
  const Definition& up = definition("up");
  const Term domain = atMost(bank.numeral(0), up.parameters[0]);
  const DecisionTree tree = decisionTreeOf(up, {&up}, false, domain);
  EXPECT_EQ(tree.term, domain);
  EXPECT_EQ(tree.branches.at(1).kind, DecisionTree::Kind::Open);
}

}  // namespace
}  // namespace cinch
