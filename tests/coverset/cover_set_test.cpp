#include "coverset/scheme.h"
#include "rewrite/polynomial.h"
#include "tests/support/terms.h"

namespace cinch {
namespace {

class Covering : public OverVariables {
 protected:
  Covering()
      : OverVariables(R"(
    (define-fun-rec half ((u Nat)) Nat (match u ((Z Z) ((S v) (match v ((Z Z) ((S w) (S (half w)))))))))
    (define-fun-rec onto ((us List) (vs List)) List (match us ((nil vs) ((cons u r) (onto r (cons u vs))))))
    (define-fun-rec same ((us List) (vs List)) Bool (match us ((nil (= vs nil))
      ((cons u r) (match vs ((nil false) ((cons v s) (same r s))))))))
    (define-fun-rec fib ((x Int)) Int (ite (<= x 1) x (+ (fib (- x 1)) (fib (- x 2)))))
    (define-fun-rec sort ((us List)) List (match us ((nil nil) ((cons u r) (cons u (sort (rev r)))))))
    (declare-fun opaque (Int) Int))") {}

  /// Each of these functions descends on its first parameter.
  const Recursion* recursionOf(const Symbol* function) {
    const Definition* own = theory.script.definitions().find(function);
    if (own == nullptr) return nullptr;
    const Term measured = own->parameters[0];
    const DecisionTree tree =
        decisionTreeOf(*own, {own}, !measured.sort()->isInt(), bank.truth(true));
    return &recursions.emplace_back(Recursion{own, {own}, tree, {{magnitude(measured)}}});
  }
  std::optional<Scheme> schemeOf(const std::string& text) {
    return schemeFromCall(read(text), read(text), *recursionOf(read(text).symbol()));
  }
  std::vector<Scheme> schemes(const std::string& goal) {
    return schemesFor(read(goal), [&](const Symbol* function) { return recursionOf(function); });
  }

  /// Each case as `conditions | hypotheses | conclusion`, with `term` in the place of a goal.
  std::vector<std::string> rows(const Scheme& scheme, const std::string& term) {
    std::vector<std::string> texts;
    for (const Case& row : casesOf(scheme.cases)) {
      const Subgoal subgoal = subgoalOf(read(term), row);
      Printer printer;
      std::string& text = texts.emplace_back();
      for (const Terms& terms : {subgoal.conditions, subgoal.hypotheses}) {
        for (const Term part : terms) text += printer(part) + " ";
        text += "| ";
      }
      text += printer(subgoal.conclusion);
    }
    return texts;
  }
  std::vector<std::string> rowsOfCall(const std::string& call) {
    return rows(schemeOf(call).value(), call);
  }

  std::deque<Recursion> recursions;
};

TEST_F(Covering, NestedPatternsGiveACaseEachWithTheBaseCasesFirst) {
  EXPECT_THAT(rowsOfCall("(half n)"),
              ElementsAre("| | (half Z)", "| | (half (S Z))", "| (half n) | (half (S (S n)))"));
}

TEST_F(Covering, AHypothesisChangesAnAccumulatorThatIsAVariable) {
  EXPECT_THAT(rowsOfCall("(onto xs ys)"),
              ElementsAre("| | (onto nil ys)", "| (onto xs (cons i ys)) | (onto (cons i xs) ys)"));
  EXPECT_THAT(rowsOfCall("(onto xs nil)"),
              ElementsAre("| | (onto nil nil)", "| (onto xs nil) | (onto (cons i xs) nil)"));
}

TEST_F(Covering, EachRecursiveCallGivesAHypothesis) {
  EXPECT_THAT(
      rowsOfCall("(fib i)"),
      ElementsAre("(<= i 1) | | (fib i)", "(> i 1) | (fib (- i 1)) (fib (- i 2)) | (fib i)"));
}

TEST_F(Covering, AnOffsetInAnArgumentIsSolvedFor) {
  const Scheme scheme = schemeOf("(fib (+ i 5))").value();
  Terms steps;
  const std::vector<Case> cases = casesOf(scheme.cases);
  for (const Substitution& call : cases.back().calls) {
    steps.push_back(Polynomial::difference(read("i"), call(read("i"))).term());
  }
  EXPECT_THAT(shown(steps), ElementsAre("1", "2"));
}

TEST_F(Covering, ACallThatRecursesOnNoVariableSuggestsNothing) {
  EXPECT_FALSE(schemeOf("(app nil xs)"));
  EXPECT_FALSE(schemeOf("(len (rev xs))"));
}

TEST_F(Covering, SchemesWithNoVariableInCommonDoNotMerge) {
  EXPECT_FALSE(merge(schemeOf("(len xs)").value(), schemeOf("(len ys)").value()));
}

TEST_F(Covering, MergingRefinesTheCasesAndJoinsTheHypotheses) {
  const Scheme merged =
      merge(schemeOf("(len xs)").value(), schemeOf("(same xs ys)").value()).value();
  EXPECT_THAT(shown(merged.variables), ElementsAre("xs", "ys"));
  EXPECT_THAT(rows(merged, "(same xs ys)"),
              ElementsAre("| | (same nil ys)", "| (same xs nil) | (same (cons i xs) nil)",
                          "| (same xs ys) | (same (cons i xs) (cons i1 ys))"));
}

TEST_F(Covering, ASchemeThatLeavesACallStuckOnAConstructorRanksLower) {
  const std::vector<Scheme> ranked = schemes("(= (app (app xs ys) zs) (app xs (app ys zs)))");
  EXPECT_THAT(shown(ranked.at(0).variables), ElementsAre("xs"));
  EXPECT_GT(ranked.at(0).score, ranked.at(1).score);
}

TEST_F(Covering, ARecursionThroughACallOutranksStructuralInduction) {
  const std::vector<Scheme> ranked = schemes("(= (len (sort xs)) (len xs))");
  EXPECT_THAT(ranked.at(0).calls, Contains(read("(sort xs)")));
}

TEST_F(Covering, AVariableInNoCallStillGetsStructuralInduction) {
  const std::vector<Scheme> ranked = schemes("(not (= n (S n)))");
  ASSERT_EQ(ranked.size(), 1U);
  EXPECT_EQ(ranked[0].kind, Scheme::Kind::Structural);
  EXPECT_THAT(rows(ranked[0], "n"), ElementsAre("| | Z", "| n | (S n)"));
}

TEST_F(Covering, IntegerInductionStepsTowardsEachBoundAndThenZero) {
  const Term goal = read("(=> (<= i 7) (<= j (opaque i)))");
  const std::vector<Scheme> found = integerSchemesFor(goal, {read("(opaque i)")});
  ASSERT_EQ(found.size(), 2U);
  EXPECT_THAT(rows(found[0], "i"),
              ElementsAre("(<= i 7) (<= 7 i) | | i", "(<= i 7) (> 7 i) | (+ i 1) | i",
                          "(> i 7) | (- i 1) | i"));
  EXPECT_EQ(found[1].cases.subject, read("(<= i 0)"));
}

}  // namespace
}  // namespace cinch
