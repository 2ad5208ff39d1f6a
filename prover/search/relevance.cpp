#include "prover/search/relevance.h"

#include <boost/pending/disjoint_sets.hpp>

#include "prover/smt/elimination.h"

namespace cinch {
namespace {

std::size_t countOf(Term formula) {
  return subtermsOf(formula).size();
}

Term withoutUnrelatedPremises(Term goal, const Definitions& definitions) {
  const Clause clause = clauseOf(goal);
  Terms literals = clause.premises;
  literals.push_back(negation(clause.conclusion));
  // Two terms belong together if they share a variable or a declared function.
  const auto isOpen = [](Term term) { return !term.isGround() || term.hasCalls(); };
  const Terms terms = subtermsWhere(literals, isOpen);
  TermMap<std::size_t> numbers;
  for (const Term term : terms) numbers.emplace(term, numbers.size());
  boost::disjoint_sets_with_storage<> groups(terms.size());
  SymbolMap<std::size_t> declared;
  for (const Term term : terms) {
    const std::size_t own = numbers.at(term);
    for (const Term part : term.arguments()) {
      if (isOpen(part)) groups.union_set(own, numbers.at(part));
    }
    if (term.is(Op::Function) && definitions.find(term.symbol()) == nullptr) {
      groups.union_set(own, declared.emplace(term.symbol(), own).first->second);
    }
  }
  std::vector<bool> wanted(terms.size());
  for (const Term term : terms) {
    if (term.is(Op::Function) && definitions.find(term.symbol()) != nullptr) {
      wanted[groups.find_set(numbers.at(term))] = true;
    }
  }
  Terms kept;
  for (const Term literal : literals) {
    if (isOpen(literal) && wanted[groups.find_set(numbers.at(literal))]) {
      kept.push_back(negation(literal));
    }
  }
  return kept.empty() ? goal : disjunction(goal.bank(), kept);
}

}  // namespace

Term relevantPartOf(Term goal, const Session& session) {
  if (goal.size() < session.parameters.largeGoalSize) return goal;
  const std::size_t count = countOf(goal);
  Term part = withoutUnrelatedPremises(goal, session.definitions);
  if (countOf(part) > session.parameters.largeGoalSize) part = workedOut(part);
  return count > std::max(session.parameters.largeGoalSize, 2 * countOf(part)) ? part : goal;
}

Term withoutIdleStructures(Term goal, Tester& tester) {
  const Clause clause = clauseOf(goal);
  Terms literals = clause.premises;
  literals.push_back(negation(clause.conclusion));
  // The claim is the negated literals with calls. Comparisons do not count, since normal forms
  // negate those freely.
  const auto claims = std::ranges::stable_partition(literals, [](Term literal) {
    return !literal.is(Op::Not) || literal[0].is(Op::AtMost) || !literal.hasCalls();
  });
  const Term claim = conjunction(goal.bank(), Terms(claims.begin(), claims.end()));
  for (const Term variable : variablesOf(goal)) {
    const Sort sort = variable.sort();
    if (!sort->isContainer() || occursIn(variable, claim)) continue;
    Terms kept = literals;
    if (std::erase_if(kept, [&](Term literal) { return occursIn(variable, literal); }) == 0 ||
        kept.empty())
      continue;
    const Term leaner = implies(conjunction(goal.bank(), Terms(kept.begin(), kept.end() - 1)),
                                negation(kept.back()));
    if (!tester.passes(leaner)) continue;
    literals = std::move(kept);
    goal = leaner;
  }
  return goal;
}

}  // namespace cinch
