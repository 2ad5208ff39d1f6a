#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <ranges>

#include "rewrite/formula.h"
#include "rewrite/print.h"
#include "tests/support/programs.h"
#include "tests/support/theory.h"

namespace cinch {
namespace {

using testing::ElementsAre;

std::vector<Scheme> schemesIn(Theory& theory) {
  const Term goal = theory.goal().formula;
  return theory.prover.prepare(theory.goal(), functionsOf(goal))->session.library.schemesFor(goal);
}

TEST(Schemes, TheVariableThatEveryCallRecursesOnComesFirst) {
  Theory theory(withPrelude(
      "(prove (forall ((a Nat) (b Nat) (c Nat)) (= (add a (add b c)) (add (add a b) c))))"));
  const Scheme best = schemesIn(theory).at(0);
  EXPECT_THAT(best.variables, ElementsAre(theory.read("c")));
  const std::vector<Case> cases = casesOf(best.cases);
  ASSERT_EQ(cases.size(), 2U);
  EXPECT_EQ(show(subgoalOf(theory.goal().formula, cases[0]).conclusion),
            "(= (add a (add b Z)) (add (add a b) Z))");
  EXPECT_EQ(subgoalOf(theory.goal().formula, cases[1]).hypotheses.size(), 1U);
}

TEST(Schemes, CompatibleSchemesAreMerged) {
  Theory theory(withPrelude(R"(
    (define-fun-rec le ((x Nat) (y Nat)) Bool
      (match x ((Z true) ((S p) (match y ((Z false) ((S q) (le p q))))))))
    (prove (forall ((a Nat) (b Nat) (c Nat)) (=> (le a b) (le b c) (le a c)))))"));
  const std::vector<Substitution> hypotheses = casesOf(schemesIn(theory).at(0).cases).back().calls;
  ASSERT_EQ(hypotheses.size(), 1U);
  for (const char* name : {"a", "b", "c"}) {
    EXPECT_TRUE(hypotheses[0].find(theory.read(name))) << name;
  }
}

TEST(Schemes, AGuardDeniesEachEarlierCondition) {
  Theory theory(R"(
    (define-fun-rec f ((n Int)) Int (ite (<= n 0) 0 (ite (= n 1) 1 (ite (= n 2) 1 (+ 1 (f (- n 3)))))))
    (prove (forall ((n Int)) (>= (f n) 0))))");
  Terms query = casesOf(schemesIn(theory).at(0).cases).back().guards;
  query.push_back(theory.read("(< n 3)"));
  EXPECT_TRUE(theory.solver.unsatisfiable(query, {}));
}

RC_GTEST_PROP(CoverSets, AreExhaustive, ()) {
  const std::string definition = ProgramMaker::mixed().definition();
  RC_LOG() << definition;
  Theory theory(withPrelude(definition + "(prove (forall " + ProgramMaker::kVariables +
                            " (= (f0 xs ys n i) (f0 ys xs n i))))"));
  for (const Scheme& scheme : schemesIn(theory)) {
    Terms query;
    for (const Case& row : casesOf(scheme.cases)) {
      // A pattern binds its variables to the fields of the subject.
      Term guard = conjunction(theory.bank, row.guards);
      for (const Term pattern : row.guards | std::views::reverse) {
        if (!pattern.is(Op::Equal) || !pattern[1].is(Op::Constructor) ||
            pattern[1] != patternFor(pattern[1].symbol(), pattern[0])) {
          continue;
        }
        guard = Substitution(pattern[1].arguments(),
                             rebuilt(pattern[1].symbol(), pattern[0]).arguments())(guard);
      }
      query.push_back(negation(guard));
    }
    RC_ASSERT(theory.solver.unsatisfiable(query, {.budget = 10000000}));
  }
}

}  // namespace
}  // namespace cinch
