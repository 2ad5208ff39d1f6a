#include "prover/search/agenda/lemma_source.h"

#include <algorithm>

namespace cinch {
namespace {

/// Whether rewriting proves `formula`, if need be for each value of a Boolean variable.
bool isTrivial(Term formula, const Library& library) {
  if (library.normalForm(formula).is(Op::True)) return true;
  return std::ranges::any_of(variablesOf(formula), [&](Term variable) {
    const auto at = [&](bool value) {
      return library.normalForm(replace(formula, variable, formula.bank().truth(value)));
    };
    return variable.sort()->isBool() && at(true).is(Op::True) && at(false).is(Op::True);
  });
}

}  // namespace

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
    if (peano ? normal(candidate[0]) == normal(candidate[1])
              : isTrivial(candidate, session.library)) {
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
