#include <rapidcheck.h>

#include "rewrite/rewriter.h"
#include "tests/support/programs.h"
#include "tests/support/terms.h"

namespace cinch {
namespace {

class Rewriting : public OverVariables {
 protected:
  Rewriting()
      : OverVariables(R"((define-fun-rec sum ((n Int)) Int (ite (<= n 0) 0 (+ n (sum (- n 1)))))
          (define-fun-rec keep ((xs List)) List
            (match xs ((nil nil) ((cons x r) (ite (<= x 0) (keep r) (cons x (keep r))))))))") {
    int rank = 0;
    for (const std::string name : {"add", "app", "rev", "len", "keep", "sum"}) {
      const Definition& own = definition(name);
      const bool structural = name != "sum";
      rules.order().setRank(own.function, ++rank);
      rules.add(own.function,
                {own.equation(), own.parameters,
                 decisionTreeOf(own, {&own}, structural, bank.truth(true)), structural});
    }
  }

  std::string normal(const std::string& text) { return show(rewriter.normalise(read(text))); }
  std::optional<Rule> ruleFor(const std::string& lemma) {
    return orient(read(lemma), rules.order());
  }
  void assume(const std::string& literal) { rewriter.assume(rewriter.normalise(read(literal))); }

  RuleSet rules;
  Trail trail;
  Rewriter rewriter{rules, &theory.solver, trail};
};

TEST_F(Rewriting, ACallUnfoldsOnlyOnAConstructor) {
  EXPECT_EQ(normal("(app (cons i xs) ys)"), "(cons i (app xs ys))");
  EXPECT_EQ(normal("(app xs (cons i ys))"), "(app xs (cons i ys))");
  EXPECT_EQ(normal("(rev (cons i (cons j nil)))"), "(cons j (cons i nil))");
}

TEST_F(Rewriting, AnUndecidedConditionOfAStructuralRecursionBecomesAConditional) {
  EXPECT_EQ(normal("(keep (cons i xs))"), "(ite (<= i 0) (keep xs) (cons i (keep xs)))");
}

TEST_F(Rewriting, AStuckCallNamesWhatItWaitsFor) {
  EXPECT_EQ(rewriter.blockerOf(read("(add m n)")).value().subject, read("n"));
  EXPECT_EQ(rewriter.blockerOf(read("(sum i)")).value().subject, read("(<= i 0)"));
}

TEST_F(Rewriting, ANumericRecursionUnfoldsOnConstantsOrOnceWherePermitted) {
  EXPECT_EQ(normal("(sum 10)"), "55");
  assume("(> i 1000)");
  EXPECT_EQ(normal("(sum i)"), "(sum i)");
  rewriter.permit(read("(sum i)"));
  EXPECT_EQ(normal("(- (sum i) (sum (- i 1)))"), "i");
}

TEST_F(Rewriting, RunsOutOfFuelOnALongComputation) {
  Rewriter brief(rules, nullptr, trail, 5);
  EXPECT_TRUE(brief.normalise(read("(sum 100)")).hasCalls());
  EXPECT_TRUE(brief.exhausted());
}

TEST_F(Rewriting, ConstructorsAreDistinctInjectiveAndAcyclic) {
  EXPECT_EQ(normal("(= (cons i xs) nil)"), "false");
  EXPECT_EQ(normal("(= (cons i xs) (cons i ys))"), normal("(= xs ys)"));
  EXPECT_EQ(normal("(= xs (cons i (cons j xs)))"), "false");
}

TEST_F(Rewriting, WhatIsUnspecifiedStays) {
  EXPECT_EQ(normal("(head nil)"), "(head nil)");
  EXPECT_EQ(normal("(div 1 0)"), "(div 1 0)");
}

TEST_F(Rewriting, AReadLooksThroughStoresAtOtherIndexes) {
  EXPECT_EQ(normal("(select (store (store a i j) (+ i 1) k) i)"), "j");
  EXPECT_EQ(normal("(select (store a 0 j) i)"), "(ite (= i 0) j (select a i))");
}

TEST_F(Rewriting, ALemmaIsOrientedDownThePathOrder) {
  EXPECT_EQ(ruleFor("(= (app (rev ys) (rev xs)) (rev (app xs ys)))").value().from,
            read("(rev (app xs ys))"));
  EXPECT_EQ(ruleFor("(= (app xs (app ys zs)) (app (app xs ys) zs))").value().from,
            read("(app (app xs ys) zs)"));
}

TEST_F(Rewriting, ALemmaThatMatchingCannotApplyIsNoRule) {
  EXPECT_FALSE(ruleFor("(=> (= (len ys) 0) (= (rev xs) xs))"));
  EXPECT_FALSE(ruleFor("(= (sum (+ i 1)) 0)"));
  EXPECT_FALSE(ruleFor("(=> (= (len (rev xs)) 1) (= (rev xs) xs))"));
}

TEST_F(Rewriting, CommutativitySortsAndDoesNotLoop) {
  rules.add(ruleFor("(= (add m n) (add n m))").value());
  EXPECT_EQ(normal("(add n m)"), normal("(add m n)"));
  EXPECT_FALSE(rewriter.exhausted());
}

TEST_F(Rewriting, AConditionalRuleWaitsForItsCondition) {
  rules.add(ruleFor("(=> (<= (len xs) 1) (= (rev xs) xs))").value());
  EXPECT_EQ(normal("(rev ys)"), "(rev ys)");
  assume("(<= (len ys) 0)");
  EXPECT_EQ(normal("(rev ys)"), "ys");
}

TEST_F(Rewriting, TheTrailImpliesTheResultAndTheResultIsNormal) {
  rules.add(ruleFor("(= (rev (app xs ys)) (app (rev ys) (rev xs)))").value());
  EXPECT_TRUE(rc::check([&] {
    const std::string text =
        ProgramMaker::mixed().term(std::vector{"Int", "Bool", "List"}[pick(3)], 4);
    RC_LOG() << text;
    Trail used;
    const Term result = Rewriter(rules, &theory.solver, used).normalise(read(text));
    Terms query{negation(equal(read(text), result))};
    for (const Use& use : used) query.push_back(use.instance());
    RC_ASSERT(theory.solver.unsatisfiable(query, {.budget = 10000000, .opaque = false}));
    RC_ASSERT(show(Rewriter(rules, &theory.solver, used).normalise(result)) == show(result));
  }));
}

}  // namespace
}  // namespace cinch
