#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include "rewrite/formula.h"
#include "rewrite/path_order.h"
#include "rewrite/print.h"
#include "tests/support/programs.h"
#include "tests/support/theory.h"

namespace cinch {
namespace {

std::string overVariables() {
  return withPrelude(std::string("(prove (forall ") + ProgramMaker::kVariables + " true))");
}

TEST(Evaluation, TheRewriterTheEvaluatorAndZ3AgreeOnGroundTerms) {
  Theory theory(withPrelude(""));
  EXPECT_TRUE(rc::check([&] {
    const std::string text =
        ProgramMaker::ground().term(std::vector{"Int", "Bool", "Byte"}[pick(3)], 4);
    RC_LOG() << text;
    const Term term = theory.read(text);
    Evaluator evaluator(theory.script.definitions(), &theory.solver);
    const Term value = evaluator.termOf(evaluator.run(term, 1000), term.sort());
    const RuleSet none;
    Trail trail;
    RC_ASSERT(static_cast<bool>(value));
    RC_ASSERT(show(Rewriter(none, &theory.solver, trail).normalise(term)) == show(value));
    RC_ASSERT(theory.solver.unsatisfiable({negation(equal(term, value))},
                                          {.budget = 10000000, .opaque = false}));
  }));
}

RC_GTEST_PROP(PathOrder, IsIrreflexiveTransitiveAndStable, (bool rightToLeft)) {
  Theory theory(overVariables());
  const PathOrder order(rightToLeft);
  Terms terms;
  while (terms.size() < 12) terms.push_back(theory.read(ProgramMaker::symbolic().term("List", 3)));
  const Substitution change{{theory.read("xs"), terms[0]}, {theory.read("ys"), terms[1]}};
  for (const Term a : terms) {
    RC_ASSERT(!order.greater(a, a));
    for (const Term b : terms) {
      if (!order.greater(a, b)) continue;
      RC_ASSERT(order.greater(change(a), change(b)));
      for (const Term c : terms) RC_ASSERT(!order.greater(b, c) || order.greater(a, c));
    }
  }
}

RC_GTEST_PROP(Printing, AndThenParsingGivesTheSameTerm, ()) {
  Theory theory(overVariables());
  const ProgramMaker maker = pick(2) == 0 ? ProgramMaker::mixed() : ProgramMaker::ground();
  const std::string text = maker.term("Bool", 4);
  const Term term = theory.read(pick(3) == 0 ? "(forall ((ys List) (i Int)) " + text + ")" : text);
  const std::string printed = Printer({.exact = true})(term);
  RC_LOG() << printed;
  RC_ASSERT(theory.read(printed) == term);
}

}  // namespace
}  // namespace cinch
