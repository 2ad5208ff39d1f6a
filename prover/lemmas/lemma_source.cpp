#include "prover/lemmas/lemma_source.h"

#include <algorithm>

#include "prover/lemmas/extensionality.h"
#include "prover/lemmas/frames.h"
#include "prover/lemmas/generalisation.h"
#include "prover/lemmas/implications.h"
#include "prover/lemmas/loop_invariants.h"
#include "prover/lemmas/synthesis.h"
#include "prover/search/sequent.h"

namespace cinch {

LemmaSources makeLemmaSources(Session& session) {
  LemmaSources sources;
  sources.push_back(std::make_unique<Generalisation>(session));
  const auto samples = std::make_shared<Samples>(session);
  sources.push_back(std::make_unique<Synthesis>(session, samples));
  sources.push_back(std::make_unique<Implications>(session, samples));
  sources.push_back(std::make_unique<Extensionality>(session));
  sources.push_back(std::make_unique<LoopInvariants>(session));
  sources.push_back(std::make_unique<Frames>(session));
  return sources;
}

Terms passing(Session& session, const Terms& candidates, std::size_t limit) {
  const auto normal = [&](Term term) { return normalForm(term, session.library, session.solver); };
  Terms passed;
  for (const Term candidate : candidates) {
    if (passed.size() == limit) break;
    const Clause clause = clauseOf(candidate);
    const auto subsumes = [&](Term earlier) {
      const Clause other = clauseOf(earlier);
      return other.conclusion == clause.conclusion &&
             std::ranges::all_of(other.premises,
                                 [&](Term premise) { return holds(clause.premises, premise); });
    };
    if (std::ranges::any_of(passed, subsumes)) continue;
    const bool peano = candidate.is(Op::Equal) && candidate[0].sort()->isPeano();
    if (peano ? normal(candidate[0]) == normal(candidate[1]) : normal(candidate).is(Op::True)) {
      continue;
    }
    if (session.tester.test(candidate, Tester::Depth::Quick) != Tester::Result::Failed &&
        session.tester.test(candidate, Tester::Depth::Thorough) != Tester::Result::Failed) {
      passed.push_back(candidate);
    }
  }
  return passed;
}

}  // namespace cinch
