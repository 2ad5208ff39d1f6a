#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include "prover/smt/elimination.h"
#include "rewrite/formula.h"
#include "rewrite/print.h"
#include "tests/support/programs.h"
#include "tests/support/theory.h"

namespace cinch {
namespace {

constexpr std::int64_t kSteps = 40000;

std::string randomProblem() {
  ProgramMaker maker = ProgramMaker::mixed();
  std::string text = maker.definition();
  if (pick(2) == 0) text += maker.definition();
  text += maker.conjecture();
  RC_LOG() << text;
  return withPrelude(text);
}

/// Every choice of a few small values for the variables.
std::vector<Substitution> smallInputs(Theory& theory) {
  const std::vector<const char*> lists{"nil", "(cons 0 nil)", "(cons 2 (cons (- 1) nil))"};
  const std::map<std::string, std::vector<const char*>> values{{"xs", lists},
                                                               {"ys", lists},
                                                               {"n", {"Z", "(S Z)", "(S (S Z))"}},
                                                               {"i", {"(- 1)", "0", "1", "3"}}};
  std::vector<Substitution> inputs(1);
  for (const auto& [name, choices] : values) {
    for (const Substitution& partial : std::exchange(inputs, {})) {
      for (const char* value : choices) {
        inputs.emplace_back(partial).bind(theory.read(name), theory.read(value));
      }
    }
  }
  return inputs;
}

RC_GTEST_PROP(Soundness, NothingProvedHasASmallCounterexample, ()) {
  const std::string text = randomProblem();
  Theory theory(text, briefSearch(Options::Only::Prove, kSteps));
  const Outcome outcome = theory.decide();
  RC_TAG(nameOf(outcome.verdict));
  if (outcome.verdict != Verdict::Proved) return;
  const Deadline never;
  Replay replay(theory.script.definitions(), theory.solver, never);
  for (const Substitution& input : smallInputs(theory)) {
    replay.load({input, {}}, {});
    RC_ASSERT(replay.evaluate(theory.goal().formula, 1000) != theory.bank.truth(false));
  }
  RC_ASSERT(Theory(text).check(certificateHeader() + certificateEntry(theory.goal(), outcome)) ==
            Verdict::Proved);
}

RC_GTEST_PROP(Soundness, WhatSubstitutionLeavesOfAQueryFollowsFromIt, ()) {
  const ProgramMaker maker = ProgramMaker::mixed();
  Theory theory(withPrelude(std::string("(prove (forall ") + ProgramMaker::kVariables + " true))"));
  const std::vector<std::string> texts{"(= xs " + maker.term("List", 2) + ")",
                                       "(= (len xs) " + maker.term("Int", 2) + ")",
                                       "(= (rev ys) " + maker.term("List", 2) + ")",
                                       "(= i " + maker.term("Int", 1) + ")",
                                       maker.term("Bool", 3),
                                       maker.term("Bool", 3)};
  Terms query;
  for (const std::string& text : texts) {
    RC_LOG() << text << "\n";
    query.push_back(theory.read(text));
  }
  query.push_back(negation(conjunction(theory.bank, withValuesSubstituted(query))));
  RC_ASSERT(theory.solver.solve(query, {}, {}, {.opaque = false}).status !=
            Satisfiability::Satisfiable);
}

RC_GTEST_PROP(Soundness, EveryWitnessReplays, ()) {
  const std::string text = randomProblem();
  Theory theory(text, briefSearch(Options::Only::Refute, kSteps));
  const Outcome outcome = theory.decide();
  RC_TAG(nameOf(outcome.verdict));
  if (outcome.verdict != Verdict::Refuted) return;
  RC_ASSERT(Theory(text).check(certificateHeader() + certificateEntry(theory.goal(), outcome)) ==
            Verdict::Refuted);
}

}  // namespace
}  // namespace cinch
