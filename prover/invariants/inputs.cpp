#include "prover/invariants/inputs.h"

#include <algorithm>

namespace cinch {
namespace {

/// Whether the head's `argument` is one that a call has for a fixed parameter, or is new there.
bool isHandedOn(Term argument, const HornClause& clause, const HornSystem& system,
                const std::vector<Terms>& fixed) {
  bool fresh = argument.is(Op::Variable);
  for (const Term call : clause.calls) {
    for (std::size_t i = 0; i < call.arity(); ++i) {
      if (call[i] != argument) continue;
      if (holds(fixed[system.indexOf(call)], system.predicateOf(call).parameters[i])) return true;
      fresh = false;
    }
  }
  return fresh && std::ranges::count(clause.calls, clause.head.symbol(), &Term::symbol) == 0;
}

}  // namespace

std::vector<Terms> fixedParametersOf(const HornSystem& system) {
  std::vector<Terms> fixed;
  for (const Predicate& predicate : system.predicates) fixed.push_back(predicate.parameters);
  for (bool changed = true; std::exchange(changed, false);) {
    for (const HornClause& clause : system.clauses) {
      for (std::size_t i = 0; !clause.calls.empty() && i < clause.head.arity(); ++i) {
        if (isHandedOn(clause.head[i], clause, system, fixed)) continue;
        const Term parameter = system.predicateOf(clause.head).parameters[i];
        changed = std::erase(fixed[system.indexOf(clause.head)], parameter) > 0 || changed;
      }
    }
  }
  return fixed;
}

}  // namespace cinch
