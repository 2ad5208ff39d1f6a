#include "tests/support/terms.h"

namespace cinch {
namespace {

/// Shows one lemma source a goal as if it were stuck, with no agenda and no other source.
class LemmaSourceAlone : public OverVariables {
 protected:
  LemmaSourceAlone()
      : OverVariables(R"(
    (define-fun-rec sum ((us List)) Int (match us ((nil 0) ((cons u r) (+ u (sum r))))))
    (define-fun-rec small ((us List)) Bool (match us ((nil true) ((cons u r) (and (<= u 2) (small r))))))
    (define-fun-rec below ((x Int) (us List)) Bool (match us ((nil true) ((cons u r) (and (<= u x) (below x r))))))
    (define-fun-rec take ((x Int) (us List)) List (match us ((nil nil) ((cons u r) (ite (<= x 0) nil (cons u (take (- x 1) r)))))))
    (define-fun-rec drop ((x Int) (us List)) List (match us ((nil nil) ((cons u r) (ite (<= x 0) us (drop (- x 1) r))))))
    (define-fun-rec insert ((x Int) (us List)) List (match us ((nil (cons x nil)) ((cons u r) (ite (<= x u) (cons x us) (cons u (insert x r)))))))
    (define-fun-rec sort ((us List)) List (match us ((nil nil) ((cons u r) (insert u (sort r))))))
    (define-fun-rec total ((b (Array Int Int)) (x Int)) Int (ite (<= x 0) 0 (+ (select b (- x 1)) (total b (- x 1)))))
    (define-fun-rec power ((x Int)) Int (ite (<= x 0) 1 (* 2 (power (- x 1)))))
    (define-fun-rec loop ((end Int) (at Int) (s Int)) Int (ite (>= at end) s (loop end (+ at 1) (+ s 2))))
    (define-fun-rec most ((us List)) Int (match us ((nil 0) ((cons u r) (ite (<= u (most r)) (most r) u))))))") {
  }

  Knowledge& admit(const std::string& goal) {
    return *theory.prover.prepare(theory.goal(), functionsOf(read(goal)));
  }

  /// What the source proposes at once, and after one round of the work that it puts off.
  std::vector<std::string> lemmas(const std::string& name, const std::string& goal) {
    Knowledge& knowledge = admit(goal);
    const auto source = std::ranges::find(knowledge.sources, name, &LemmaSource::name);
    const StuckGoal stuck{.forms = {{knowledge.session.library.normalClause(read(goal))}},
                          .fromRoot = true};
    Terms formulas;
    for (const Proposal& first : source->propose(stuck, read(goal))) {
      for (const Proposal& proposal : first.later ? first.later() : Proposals{first}) {
        EXPECT_GE(proposal.cost, 0);
        if (proposal.formula)
          formulas.push_back(standardRenaming(proposal.formula)(proposal.formula));
      }
    }
    return shown(formulas);
  }

  std::vector<std::string> inventedFor(const std::string& goal) {
    Knowledge& knowledge = admit(goal);
    const Symbols functions = knowledge.repertoire.inventFunctions(read(goal), knowledge.session);
    knowledge.admission.admitInvented(functions);
    std::vector<std::string> names;
    for (const Symbol* function : functions) names.push_back(function->name);
    return names;
  }
};

TEST_F(LemmaSourceAlone, GeneralisationPutsAVariableForARepeatedTerm) {
  EXPECT_THAT(
      lemmas("generalisation", "(= (rev (app (rev xs) (cons i nil))) (cons i (rev (rev xs))))"),
      Contains("(= (rev (app xs (cons i nil))) (cons i (rev xs)))"));
}

TEST_F(LemmaSourceAlone, GeneralisationDropsOnlyThePremisesThatTestsDoNotNeed) {
  EXPECT_THAT(lemmas("generalisation", "(=> (small ys) (<= (len xs) 1) (= (rev xs) xs))"),
              Contains("(=> (<= (len xs) 1) (= (rev xs) xs))"));
}

TEST_F(LemmaSourceAlone, SynthesisPushesOneFunctionThroughAnother) {
  EXPECT_THAT(lemmas("synthesis", "(= (rev (app xs ys)) zs)"),
              Contains("(= (rev (app xs ys)) (app (rev ys) (rev xs)))"));
}

TEST_F(LemmaSourceAlone, SynthesisFitsArithmetic) {
  EXPECT_THAT(lemmas("synthesis", "(= (sum (app xs ys)) j)"),
              Contains("(= (sum (app xs ys)) (+ (sum xs) (sum ys)))"));
}

TEST_F(LemmaSourceAlone, ImplicationsVaryTheOtherArgumentOfAPremise) {
  EXPECT_THAT(lemmas("implications", "(=> (below i xs) (below (+ i 1) xs))"),
              Contains("(=> (below i xs) (<= i j) (below j xs))"));
}

TEST_F(LemmaSourceAlone, ObserversAreInventedOnlyWhereElementsAreCompared) {
  EXPECT_THAT(inventedFor("(= (len (rev xs)) (len xs))"), IsEmpty());
  EXPECT_THAT(inventedFor("(= (sort (rev xs)) (sort xs))"),
              UnorderedElementsAre("cinch.count", "cinch.above", "cinch.below", "cinch.ascending"));
}

TEST_F(LemmaSourceAlone, ExtensionalityComparesWhatTheObserversSee) {
  const std::string goal = "(= (sort (rev xs)) (sort xs))";
  EXPECT_THAT(lemmas("extensionality", goal), IsEmpty());
  inventedFor(goal);
  EXPECT_THAT(
      lemmas("extensionality", goal),
      testing::IsSupersetOf({"(cinch.ascending (sort xs))",
                             "(= (cinch.count i (sort (rev xs))) (cinch.count i (sort xs)))"}));
}

TEST_F(LemmaSourceAlone, LoopInvariantsRestateTheGoalForAnyState) {
  EXPECT_THAT(
      lemmas("loop invariants", "(=> (<= 0 i) (= (loop i 0 0) (* 2 i)))"),
      Contains("(=> (= i (* 2 j)) (<= 0 (- (* 2 h) i)) (> h (- 1)) (= (* 2 h) (loop h j i)))"));
}

TEST_F(LemmaSourceAlone, SummariesRelateAResultToTheArguments) {
  EXPECT_THAT(lemmas("summaries", "(not (= (most xs) (- 5)))"), Contains("(<= 0 (most xs))"));
}

TEST_F(LemmaSourceAlone, FramesSayWhatAStoreDoesInsideAndOutsideTheRange) {
  EXPECT_THAT(lemmas("frames", "(= (total (store a i j) k) 0)"),
              ElementsAre("(=> (<= i j) (= (total (store x j h) i) (total x i)))",
                          "(or (<= 0 i) (= (total (store x i j) h) (total x h)))",
                          testing::StartsWith(
                              "(=> (> i j) (<= 0 j) (= (total (store x j h) i) (+ (total x i)")));
}

TEST_F(LemmaSourceAlone, PartitionsAddUpTwoPartsOnlyIfTheyMakeTheWhole) {
  EXPECT_THAT(lemmas("partitions", "(= (sum (take i xs)) (sum (drop i xs)))"),
              Contains("(= (+ (sum (take i xs)) (sum (drop i xs))) (sum xs))"));
  EXPECT_THAT(lemmas("partitions", "(= (sum (take i xs)) (sum (drop j xs)))"), IsEmpty());
}

TEST_F(LemmaSourceAlone, HeredityPassesAPremiseToEachPart) {
  EXPECT_THAT(
      lemmas("heredity", "(=> (small (app xs ys)) (<= (sum ys) i))"),
      ElementsAre("(=> (small (app xs ys)) (small xs))", "(=> (small (app xs ys)) (small ys))"));
}

TEST_F(LemmaSourceAlone, DistancesRelateTwoCallsThatNoUnfoldingJoins) {
  EXPECT_THAT(lemmas("distances", "(<= (power i) (power j))"),
              Contains(testing::HasSubstr("(* (power")));
  EXPECT_THAT(lemmas("distances", "(<= (total a i) (total a j))"), IsEmpty());
}

TEST_F(LemmaSourceAlone, InversesUndoAFunctionWhoseResultsAreEqual) {
  EXPECT_THAT(lemmas("inverses", "(=> (= (rev xs) (rev ys)) (= xs ys))"),
              ElementsAre("(= (rev (rev xs)) xs)"));
  EXPECT_THAT(lemmas("inverses", "(=> (= (sort xs) (sort ys)) (= (sum xs) (sum ys)))"), IsEmpty());
}

TEST_F(LemmaSourceAlone, QuotientsMoveABoundToTheDividend) {
  EXPECT_THAT(lemmas("quotients", "(=> (small xs) (<= (div (sum xs) (len xs)) 2))"),
              ElementsAre("(=> (small xs) (<= (sum xs) (* 2 (len xs))))"));
}

TEST_F(LemmaSourceAlone, HoistingLiftsOnlyCallsThatAreFreeOfTheBoundVariable) {
  EXPECT_EQ(lemmas("hoisting", "(exists ((x Int)) (= (* 2 x) (sum (app xs xs))))").size(), 3U);
  EXPECT_THAT(lemmas("hoisting", "(exists ((x Int)) (= (sum (cons x xs)) 0))"), IsEmpty());
}

TEST_F(LemmaSourceAlone, AClosedFormIsFittedToPeanoAddition) {
  Knowledge& knowledge = admit("(add m n)");
  EXPECT_THAT(shown(knowledge.repertoire.closedFormsOf(read("(add m n)"), knowledge.session)),
              ElementsAre("(= (cinch.size (add m n)) (+ (cinch.size m) (cinch.size n)))"));
}

TEST_F(LemmaSourceAlone, PotentialsAreTheKnownNumericFunctionsTheInversionsAndTheWeight) {
  Knowledge& knowledge = admit("(sum (sort xs))");
  const Symbols known{theory.function("sum"), theory.function("sort")};
  EXPECT_THAT(shown(knowledge.repertoire.measuresFor(definition("sort"), known, knowledge.session)),
              ElementsAre("(sum us)", "(cinch.inversions us)", "(cinch.weight us)"));
}

}  // namespace
}  // namespace cinch
