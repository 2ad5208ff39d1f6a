#include "tests/support/terms.h"

namespace cinch {
namespace {

using Sharing = OverVariables;

TEST_F(Sharing, EqualTermsAreOneHandle) {
  EXPECT_EQ(bank.make(theory.function("rev"), {read("xs")}), read("(rev xs)"));
  EXPECT_NE(read("(rev xs)"), read("(rev ys)"));
  EXPECT_NE(bank.newVariable("x", bank.intSort()), bank.newVariable("x", bank.intSort()));
}

TEST_F(Sharing, AnIllSortedTermIsRefused) {
  EXPECT_THROW(bank.make(theory.function("rev"), {read("i")}), IllFormed);
  EXPECT_THROW(bank.make(theory.function("app"), {read("xs")}), IllFormed);
}

TEST_F(Sharing, ATermKnowsWhetherItIsGroundOrAValue) {
  EXPECT_TRUE(read("(cons 1 nil)").isValue());
  EXPECT_TRUE(read("(rev nil)").isGround());
  EXPECT_FALSE(read("(rev nil)").isValue());
  EXPECT_FALSE(read("(cons i nil)").isGround());
  EXPECT_TRUE(read("(cons i (rev xs))").hasCalls());
  EXPECT_EQ(read("(app (rev xs) (rev xs))").size(), 5U);
}

TEST_F(Sharing, BindersThatDifferOnlyInNamesAreEqual) {
  EXPECT_EQ(read("(forall ((u Int)) (< u i))"), read("(forall ((v Int)) (< v i))"));
  EXPECT_NE(read("(forall ((u Int)) (< u i))"), read("(forall ((u Int)) (< i u))"));
}

TEST_F(Sharing, ADatatypeKnowsItsShape) {
  const Sort list = read("xs").sort();
  EXPECT_TRUE(list->isContainer());
  EXPECT_EQ(list->base->name, "nil");
  EXPECT_EQ(consOf(list)->name, "cons");
  EXPECT_TRUE(read("n").sort()->isPeano());
}

TEST(Datatypes, OneWithNoFiniteValueIsRefused) {
  TermBank bank;
  SortNode* stream = bank.newDatatype("Stream", {});
  bank.addConstructor(stream, "next", {{"rest", stream}});
  EXPECT_THROW(sealDatatypes({stream}), IllFormed);
}

TEST(Datatypes, ThoseThatHoldEachOtherAreOneFamily) {
  TermBank bank;
  SortNode* tree = bank.newDatatype("Tree", {});
  SortNode* forest = bank.newDatatype("Forest", {});
  bank.addConstructor(tree, "node", {{"children", forest}});
  bank.addConstructor(forest, "more", {{"first", tree}, {"others", forest}});
  const Symbol* none = bank.addConstructor(forest, "none", {});
  sealDatatypes({tree, forest});
  EXPECT_TRUE(tree->recursive && tree->inFamily(forest));
  EXPECT_EQ(forest->base, none);
}

using Substituting = OverVariables;

TEST_F(Substituting, IsSimultaneous) {
  const Substitution swap{{read("xs"), read("ys")}, {read("ys"), read("xs")}};
  EXPECT_EQ(swap(read("(app xs (rev ys))")), read("(app ys (rev xs))"));
}

TEST_F(Substituting, CannotCaptureAVariable) {
  const Term changed = Substitution{{read("j"), read("i")}}(read("(forall ((i Int)) (< i j))"));
  EXPECT_EQ(changed, read("(forall ((u Int)) (< u i))"));
}

TEST_F(Substituting, VisitsASharedSubtermOnce) {
  const auto doubled = [&](Term term) {
    for (int level = 0; level < 200; ++level)
      term = bank.make(theory.function("app"), {term, term});
    return term;
  };
  EXPECT_TRUE((Substitution{{read("xs"), read("ys")}}(doubled(read("xs"))) == doubled(read("ys"))));
  EXPECT_EQ(subtermsOf(doubled(read("xs"))).size(), 201U);
}

TEST_F(Substituting, ReplacementTakesTheOutermostTermAndDoesNotLookInsideTheResult) {
  EXPECT_EQ(replace(read("(app (rev xs) xs)"),
                    {{read("(rev xs)"), read("xs")}, {read("xs"), read("ys")}}),
            read("(app xs ys)"));
}

TEST_F(Substituting, ARepeatedVariableMatchesOnlyEqualTerms) {
  Substitution values;
  ASSERT_TRUE(match(read("(app xs xs)"), read("(app (rev ys) (rev ys))"), values));
  EXPECT_EQ(values.find(read("xs")), read("(rev ys)"));
  EXPECT_FALSE(match(read("(app xs xs)"), read("(app ys zs)"), values = {}));
  EXPECT_FALSE(match(read("(rev (rev xs))"), read("(rev ys)"), values = {}));
  EXPECT_FALSE(match(read("xs"), read("i"), values = {}));
}

TEST_F(Substituting, StandardNamesTellVariantsFromInstances) {
  const auto standard = [&](const char* text) { return standardRenaming(read(text))(read(text)); };
  EXPECT_EQ(standard("(app xs (rev ys))"), standard("(app zs (rev xs))"));
  EXPECT_NE(standard("(app xs (rev ys))"), standard("(app xs (rev xs))"));
}

TEST_F(Substituting, ABinderHidesItsVariablesAndShowsItsFunctions) {
  const Term formula = read("(forall ((us List)) (< j (len us) i))");
  EXPECT_THAT(shown(variablesOf(formula)), UnorderedElementsAre("i", "j"));
  EXPECT_THAT(functionsOf(formula), ElementsAre(theory.function("len")));
}

using Formulas = OverVariables;

TEST_F(Formulas, BuildersFoldConstants) {
  const Term p = read("p");
  EXPECT_EQ(both(p, bank.truth(true)), p);
  EXPECT_EQ(either(p, bank.truth(true)), bank.truth(true));
  EXPECT_EQ(negation(negation(p)), p);
  EXPECT_EQ(conjunction(bank, {}), bank.truth(true));
  EXPECT_EQ(disjunction(bank, {}), bank.truth(false));
}

TEST_F(Formulas, NestedImplicationsAreOneClause) {
  const Clause clause = clauseOf(read("(=> p (=> q (= i j)))"));
  EXPECT_THAT(shown(clause.premises), ElementsAre("p", "q"));
  EXPECT_EQ(clause.conclusion, read("(= i j)"));
}

TEST_F(Formulas, ANegatedDisjunctionHasConjuncts) {
  EXPECT_THAT(shown(conjunctsOf(read("(and (= i j) (not (or p q)))"))),
              ElementsAre("(= i j)", "(not p)", "(not q)"));
}

}  // namespace
}  // namespace cinch
