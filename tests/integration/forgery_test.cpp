// Certificates and witnesses that an opponent has made.
#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include "prover/theorems/derivation.h"
#include "rewrite/formula.h"
#include "tests/support/programs.h"
#include "tests/support/sandbox.h"
#include "tests/support/theory.h"

namespace cinch {
namespace {

using testing::HasSubstr;

/// Why it is rejected.
std::string faultIn(const std::string& problem, const std::string& entry) {
  try {
    Theory(problem, {.seconds = 2})
        .check(entry.starts_with("(cinch") ? entry : certificateHeader() + entry);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

std::string faultInProofOfFalse(const std::string& lines) {
  return faultIn("(prove false)",
                 R"((proof "goal 1" (variable x Int) (introduce c "c" () Int) )" + lines + ")");
}

TEST(Forgery, ADefinitionCannotReachItselfThroughABinder) {
  const std::string folder = CINCH_SOURCE_DIR "/tests/integration/cases/verdicts/";
  EXPECT_THAT(faultIn("(prove false)", contentsOf(folder + "skolem_recursion.cert")),
              HasSubstr("termination argument"));
  for (
      const std::string definition :
      {"(closure k () (x) (+ c 1)) (define c (@ k 0))",
       "(quantifier q () (x) (= c 0)) (define c (ite q 1 0))",
       "(quantifier q () (x) (not (= x (+ c 1)))) (skolem w q 0) (closure k () (x) w) (define c (@ "
       "k 0))",
       R"((introduce d "d" () Int) (quantifier q () (x) (not (= x (+ d 1)))) (skolem w q 0) (define d c) (define c w))"}) {
    for (const std::string why :
         {"(size-change)", "(tail-recursion)", "(path-order 0 left)", "(trusted)"}) {
      EXPECT_THAT(faultInProofOfFalse(definition + " (step 1 (admit c " + why + "))"),
                  HasSubstr("termination argument"))
          << definition << why;
    }
  }
}

TEST(Forgery, ADefinitionIsOverItsOwnVariablesAndIsGivenOnce) {
  EXPECT_THAT(faultInProofOfFalse("(define c x)"), HasSubstr("distinct variables"));
  EXPECT_THAT(faultInProofOfFalse(R"((introduce f "f" (Int Int) Int) (define (f x x) x))"),
              HasSubstr("distinct variables"));
  EXPECT_THAT(faultInProofOfFalse(R"((introduce f "f" (Int) Int) (define (f 0) 1))"),
              HasSubstr("distinct variables"));
  EXPECT_THAT(faultInProofOfFalse("(define c 0) (define c 1)"), HasSubstr("not free"));
  EXPECT_THAT(faultInProofOfFalse("(define c true)"), HasSubstr("ill-sorted"));
  EXPECT_THAT(
      faultIn("(declare-fun f (Int) Int) (prove (= (f 0) 0))",
              R"((proof "goal 1" (function f "f" (Int) Int) (variable x Int) (define (f x) 0)))"),
      HasSubstr("not free"));
}

TEST(Forgery, AWitnessCannotDefineAFunctionByAVariableOrByItself) {
  const std::string problem =
      "(declare-fun f (Int) Int) (assert (forall ((n Int)) (> (f n) (f n)))) (prove false)";
  for (const std::string value : {"y", "(+ 1 (f 0))", "w"}) {
    EXPECT_THAT(
        faultIn(problem,
                R"((refutation "goal 1" (function f "f" (Int) Int) (variable x Int) (variable y Int)
      (quantifier q () (y) (not (= y (+ (f 0) 1)))) (skolem w q 0) (witness (values) (choices ((f x) )" +
                    value + ")))) "),
        HasSubstr("no counterexample"))
        << value;
  }
}

void collectParts(SExpr& text, std::vector<SExpr*>& parts) {
  for (SExpr& item : text.items) {
    parts.push_back(&item);
    collectParts(item, parts);
  }
}

/// Drops a part, doubles it, or puts another of the same kind in its place.
void mutate(SExpr& entry) {
  std::vector<SExpr*> parts;
  collectParts(entry, parts);
  SExpr& target = *parts[pick(parts.size())];
  std::erase_if(parts, [&](const SExpr* part) { return part->kind != target.kind; });
  if (target.size() < 2 || pick(3) != 0) {
    target = SExpr(*parts[pick(parts.size())]);
    return;
  }
  const auto position =
      target.items.begin() + static_cast<std::ptrdiff_t>(1 + pick(target.size() - 1));
  if (pick(2) == 0) {
    target.items.erase(position);
  } else {
    target.items.insert(position, SExpr(*position));
  }
}

RC_GTEST_PROP(Forgery, NoMutantOfARealProofProvesAFalseGoal, ()) {
  const std::vector<std::string> names{"array_sum_splits", "quick_sort", "minimum_is_member"};
  const std::string path =
      CINCH_SOURCE_DIR "/tests/integration/certificates-1/" + names[pick(names.size())];
  Theory theory(contentsOf(path + ".smt2"), {.seconds = 2});
  const Goal goal = theory.goal();
  Goal forged = goal;
  // False goals that are close to the real one: it with no premises, or with one more claim.
  const Clause clause = clauseOf(goal.formula);
  forged.formula = !clause.premises.empty() && pick(2) == 0
                       ? clause.conclusion
                       : both(goal.formula, theory.bank.newVariable("b", theory.bank.boolSort()));
  forged.hints = {goal.formula};
  const std::vector<SExpr> entries = parseCertificate(contentsOf(path + ".cert"));
  for (int mutant = 0; mutant < 5; ++mutant) {
    SExpr entry = entries.at(0);
    for (std::size_t count = 1 + pick(3); count > 0; --count) mutate(entry);
    RC_LOG() << entry.str() << "\n";
    try {
      // A mutant that still checks must prove nothing false on the way.
      const Outcome outcome = checkEntry(entry, goal, {}, theory.prover);
      for (const Theorem& step : derivationOf(outcome.theorem.value())) {
        Goal claim = goal;
        claim.formula = step.formula();
        RC_ASSERT(theory.prover.test(claim) != Tester::Result::Failed);
      }
    } catch (const InputError&) {
    }
    RC_ASSERT_THROWS_AS(checkEntry(entry, forged, {}, theory.prover), InputError);
  }
}

}  // namespace
}  // namespace cinch
