// Induction on the derivation of a premise.
//
//   goal   reach(n) => n >= 0
//   cases  n = 0;   n = m + 3 and reach(m), with the hypothesis at n := m;   not reach(n)
#include "coverset/scheme.h"
#include "rewrite/formula.h"
#include "rewrite/predicates.h"

namespace cinch {
namespace {

/// It comes before the schemes of single calls, and the sooner the more of its arguments are
/// variables: a hypothesis is of use only where the others recur.
constexpr double kDerivationScore = 1.5;
constexpr double kVariablesBonus = 1.5;

Scheme schemeOn(Term atom) {
  const Term derivation = derivationFor(atom);
  Scheme scheme{.kind = Scheme::Kind::Derivation,
                .cases = {.subject = derivation},
                .order = {.derivation = derivation},
                .variables = variablesOf(atom),
                .score = kDerivationScore};
  scheme.cases.branches.resize(branchCount(derivation));
  for (std::size_t i = 0; i < atom.symbol()->rules.size(); ++i) {
    for (const Term premise : lastStepOf(derivation, i).premises) {
      if (premise.symbol() != atom.symbol()) continue;
      Substitution& change = scheme.cases.branches[i].calls.emplace_back();
      for (std::size_t k = 0; k < atom.arity(); ++k) {
        if (atom[k].is(Op::Variable) && !change.find(atom[k])) change.bind(atom[k], premise[k]);
      }
    }
  }
  for (const Term argument : atom.arguments()) {
    if (argument.is(Op::Variable))
      scheme.score += kVariablesBonus / static_cast<double>(atom.arity());
  }
  return scheme;
}

}  // namespace

std::vector<Scheme> derivationSchemesFor(Term goal) {
  std::vector<Scheme> schemes;
  for (const Term atom : subtermsWhere(goal, isInductive)) {
    // An atom that is only claimed has no derivation to go by.
    if (atom == goal || (goal.is(Op::Or) && holds(goal.arguments(), atom))) continue;
    Scheme scheme = schemeOn(atom);
    const auto recurses = [](const CaseTree& row) { return !row.calls.empty(); };
    if (std::ranges::any_of(scheme.cases.branches, recurses)) schemes.push_back(std::move(scheme));
  }
  return schemes;
}

}  // namespace cinch
