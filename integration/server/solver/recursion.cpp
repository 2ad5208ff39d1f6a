#include "integration/server/solver/recursion.h"

#include <algorithm>

#include "rewrite/formula.h"

namespace cinch {
namespace {

/// As `n - 1`, `n div 2`, `tail(xs)` and `cons(x, xs)` are.
bool isStep(Term argument) {
  constexpr std::array kSteps{Op::Add,    Op::Scale,    Op::Divide,
                              Op::Modulo, Op::Selector, Op::Constructor};
  return !argument.isGround() &&
         (holds(kSteps, argument.op()) ||
          (argument.is(Op::Ite) && (isStep(argument[1]) || isStep(argument[2]))));
}

/// Whether `body` has two calls, one of them a step away from the variables and one of a function
/// that is `wanted`.
bool recurs(Term body, const SymbolSet& wanted) {
  const Terms calls =
      subtermsWhere(body, [](Term term) { return term.is(Op::Function) && !term.isGround(); });
  return calls.size() > 1 &&
         std::ranges::any_of(calls, [&](Term call) { return wanted.contains(call.symbol()); }) &&
         std::ranges::any_of(
             calls, [](Term call) { return std::ranges::any_of(call.arguments(), isStep); });
}

}  // namespace

bool involvesRecursion(const Goal& goal, Prover& prover) {
  if (std::ranges::any_of(sortsOf(variablesOf(goal.formula)), &SortNode::recursive)) return true;
  const Symbols functions = functionsOf(goal.formula);
  const Knowledge* knowledge = prover.prepare(goal, functions);
  if (knowledge == nullptr) return false;
  const Symbols reached = knowledge->session.definitions.reachableFrom(functions);
  const bool defined = std::ranges::any_of(reached, [&](const Symbol* function) {
    const TerminationStatus* termination = knowledge->admission.terminationOf(function);
    return termination != nullptr && termination->kind != TerminationStatus::Kind::NotRecursive;
  });
  if (defined) return true;

  Terms formulas = goal.assumptions;
  formulas.push_back(goal.formula);
  Terms universals = goal.assumptions;
  visitThroughBinders(formulas, [&](Term term) {
    if (term.is(Op::Forall)) universals.push_back(term.symbol()->body);
    return term.hasCalls();
  });
  const SymbolSet wanted(reached.begin(), reached.end());
  return std::ranges::any_of(universals, [&](Term body) { return recurs(body, wanted); });
}

}  // namespace cinch
