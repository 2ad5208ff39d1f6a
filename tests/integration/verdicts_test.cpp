// Inputs on which a wrong verdict lies close by. The first line of each file in cases/ gives the
// right one, which is model-labelled.
#include <cstring>
#include <regex>

#include "tests/support/sandbox.h"
#include "tests/support/theory.h"

namespace cinch {
namespace {

namespace fs = std::filesystem;
using testing::ElementsAre;
using testing::HasSubstr;

std::vector<std::string> allCases() {
  std::vector<std::string> names;
  const fs::path root = CINCH_SOURCE_DIR "/tests/integration/cases";
  for (const auto& entry : fs::recursive_directory_iterator(root)) {
    if (entry.path().extension() == ".smt2" || entry.path().extension() == ".bsq")
      names.push_back(entry.path().lexically_relative(root));
  }
  std::ranges::sort(names);
  return names;
}

class Cases : public Sandbox, public testing::WithParamInterface<std::string> {};

TEST_P(Cases, GetsTheVerdictOfItsFirstLine) {
  const std::string path = CINCH_SOURCE_DIR "/tests/integration/cases/" + GetParam();
  const std::string text = contentsOf(path);
  const std::size_t start = text.find("expect: ") + std::strlen("expect: ");
  const std::string label = text.substr(start, text.find('\n') - start);
  const std::string rest =
      (label.starts_with("not-") ? " --timeout 1 '" : " --timeout 120 '") + path + "'";
  if (label == "sat" || label == "unsat") {
    const Finished result = run("cinch smt" + rest);
    EXPECT_THAT(result.out, testing::StartsWith(label + "\n"));
    EXPECT_EQ(result.status, 0) << result.out;
    EXPECT_EQ(result.err, "");
    return;
  }
  if (label == "not-unsat") {
    EXPECT_THAT(run("cinch smt" + rest).out, testing::AnyOf("sat\n", "unknown\n"));
    return;
  }
  const std::map<std::string, std::vector<int>> allowed{
      {"safe", {0}},   {"unknown", {2}},       {"proved", {0}},        {"refuted", {1}},
      {"unsafe", {1}}, {"not-proved", {1, 2}}, {"not-refuted", {0, 2}}};
  const Finished result = run((path.ends_with(".bsq") ? "cinch verify" : "cinch prove") + rest);
  EXPECT_THAT(allowed.at(label), testing::Contains(result.status)) << result.out << result.err;
  EXPECT_THAT(result.out, testing::Not(HasSubstr("internal error")));
}

INSTANTIATE_TEST_SUITE_P(Files, Cases, testing::ValuesIn(allCases()), [](const auto& file) {
  return std::regex_replace(file.param, std::regex("[^a-zA-Z0-9]"), "_");
});

TEST(Names, ACallInAPolymorphicBodyMeansTheSameAtEverySort) {
  EXPECT_EQ(verdictOn(R"((define-fun g (par (a) (((x a)) Int)) 0) (define-fun g ((x Int)) Int 1)
    (define-fun f (par (a) (((x a)) Int)) (g x)) (prove (and (= (f 5) 0) (= (g 5) 1))))"),
            Verdict::Proved);
}

TEST(Names, ABodyWithArithmeticOnAParameterKeepsItsNames) {
  EXPECT_EQ(
      verdictOn(
          R"((define-fun f (par (a) (((x a)) a)) (abs (+ x x))) (define-fun abs ((n Int)) Int n)
    (prove (= (f (- 1)) 2)))"),
      Verdict::Proved);
}

TEST(Names, ADefinitionDoesNotSeeItself) {
  EXPECT_EQ(verdictOn("(define-fun abs ((n Int)) Int (- (abs n))) (prove (= (abs 3) (- 3)))"),
            Verdict::Proved);
}

TEST(Names, AFieldKeepsTheSortThatItWasDeclaredWith) {
  EXPECT_EQ(
      verdictOn(
          R"((declare-datatype Box (par (a) ((box (size Real) (it a))))) (declare-datatype Real ((one)))
    (prove (forall ((b (Box Int)) (c (Box Int))) (= (size b) (size c)))))"),
      Verdict::Refuted);
}

TEST(Names, ASortParameterEndsWithItsScope) {
  EXPECT_EQ(verdictOn(R"((push) (declare-sort-parameter T) (pop) (declare-datatype T ((one)))
    (prove (forall ((x T) (y T)) (= x y))))"),
            Verdict::Proved);
}

TEST(Polymorphism, AnAxiomMustHoldAtSortsThatTheGoalDoesNotMention) {
  for (const std::string axioms :
       {"(assert (par (a) (exists ((x a) (y a)) (distinct x y))))",
        "(declare-const c (par (a) a)) (declare-const d (par (a) a)) (assert (par (a) (distinct "
        "(as c a) (as d a))))",
        "(declare-fun p (par (a) (a) Bool)) (assert (par (a b) (forall ((x a) (y b)) (and (p x) "
        "(not (p y))))))",
        R"((declare-fun r (par (a b) (a b) Bool)) (assert (par (a) (forall ((x a)) (r x 0))))
              (assert (par (b) (forall ((y b)) (not (r true y))))))"}) {
    EXPECT_NE(verdictOn(axioms + "(prove (forall ((n Int)) (> n 0)))", kBrief), Verdict::Refuted)
        << axioms;
  }
}

TEST(Polymorphism, AGoalIsRefutedOnceTheInstancesComeToAnEnd) {
  EXPECT_EQ(verdictOn(R"((declare-fun f (par (a) (a) Int)) (declare-fun g (par (a) (a) Int))
    (assert (par (a) (forall ((x a)) (= (f x) 1)))) (assert (par (a) (forall ((x a)) (= (g x) (+ 1 (f x))))))
    (prove (= (g true) 1)))"),
            Verdict::Refuted);
}

TEST(Polymorphism, InstancesWithoutEndLeaveAGoalUnknown) {
  Theory theory(R"((declare-datatype Box (par (a) ((box (it a))))) (declare-fun f (par (a) (a) Int))
    (assert (par (a) (forall ((x a)) (and (<= 0 (f x)) (< (f (box x)) (f x)))))) (prove (< (f 0) 1000)))",
                kBrief);
  EXPECT_THAT(theory.decide().reason, HasSubstr("more instances"));
}

TEST(Scopes, AProofNamesTheAssertionsThatItUsed) {
  Theory theory(
      R"((declare-const x Int) (declare-const y Int) (declare-fun f (Int) Int) (declare-fun g (Int) Int)
    (prove (> (f x) 0)) (assert (> x 5)) (assert (> y 5))
    (assert (! (forall ((n Int)) (> (f n) n)) :named grows)) (assert (forall ((n Int)) (> (g n) n))))");
  EXPECT_THAT(theory.report().assumptions, ElementsAre(HasSubstr("x"), "grows"));
}

TEST(Scopes, NothingFromATrustedDefinitionOutlivesItsPop) {
  Theory theory(R"((declare-fun g (Int) Int) (push) (define-fun-rec f ((n Int)) Int (+ 1 (f n)))
    (prove (forall ((n Int)) (and (= (f n) (+ 1 (f n))) (= (g n) 0)))) (prove (= (f 0) (+ 1 (f 0)))) (pop) (prove (= (g 1) 0)))",
                {.seconds = 0.3, .only = Options::Only::Prove, .trustDefinitions = true});
  EXPECT_EQ(theory.decide().verdict, Verdict::Unknown);
}

TEST(Values, EachLiteralReadsBackAsTheSameValue) {
  for (const std::string value :
       {R"("\u{5c}u{41}")", R"("a""\u{0}\u{e9}\u{1f600}")", "(- (/ 1.0 3.0))", "#b00101", "#x0f",
        "(fp #b1 #b011 #b0100)", "(_ NaN 3 5)", "(as seq.empty (Seq Int))",
        "(seq.++ (seq.unit 1) (seq.unit (- 2)) (seq.unit 1))"}) {
    Theory theory("(prove true)");
    const Term literal = theory.solver.fold(theory.read(value));
    ASSERT_TRUE(literal) << value;
    EXPECT_EQ(literal.symbol()->name, value);
  }
}

TEST(Arrays, AConstantArrayOverADeclaredSortHoldsItsValue) {
  EXPECT_EQ(verdictOn(R"((declare-sort U 0) (define-sort S () (Array U Int))
    (prove (forall ((u U)) (and (= (store ((as const S) 0) u 0) ((as const S) 0)) (distinct ((as const S) 0) ((as const S) 1))))))"),
            Verdict::Proved);
}

TEST(Arrays, NoSortThatMayBeSmallIsTakenToBeLarge) {
  for (const std::string sort : {"U", "(=> Int U)", "Wrapped", "(Array Bool U)"}) {
    const std::string text =
        "(declare-sort U 0) (declare-datatype Wrapped ((wrap (it U)))) (define-sort S () (Set " +
        sort + ")) (declare-const u " + sort + ")";
    EXPECT_NE(
        verdictOn(
            text + "(prove (distinct (store ((as const S) false) u true) ((as const S) true)))",
            kBrief),
        Verdict::Proved)
        << sort;
    EXPECT_NE(verdictOn(text + "(declare-const s S) (prove (distinct (store s u false) (complement "
                               "(store s u true))))",
                        kBrief),
              Verdict::Proved)
        << sort;
  }
}

}  // namespace
}  // namespace cinch
