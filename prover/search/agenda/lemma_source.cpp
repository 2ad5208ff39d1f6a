#include "prover/search/agenda/lemma_source.h"

#include <algorithm>

namespace cinch {

Terms passing(Session& session, const Terms& candidates, std::size_t limit) {
  const auto normal = [&](Term term) { return session.library.normalForm(term); };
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
    if (!session.tester.fails(candidate) &&
        !session.tester.fails(candidate, Tester::Depth::Thorough)) {
      passed.push_back(candidate);
    }
  }
  return passed;
}

}  // namespace cinch
