#include "integration/solver/instantiation.h"

#include "prover/limits/watchdog.h"
#include "rewrite/formula.h"

namespace cinch {
namespace {

/// The assumptions, and the meaning of each function and closure that they or the goal reach.
Terms universalsFor(const Goal& goal, const Symbols& doubtful, const Definitions& definitions) {
  // Z3's search depends on the order, and an axiom as it was written goes before its instances.
  Terms universals = goal.generic;
  for (const Term assumption : goal.assumptions) {
    if (!holds(goal.generic, assumption)) universals.push_back(assumption);
  }
  Terms pending = universals;
  pending.push_back(goal.formula);
  for (const Symbol* function : doubtful) pending.push_back(definitions.find(function)->head());
  SymbolSet known;
  while (!pending.empty()) {
    const std::size_t before = universals.size();
    visit(std::exchange(pending, {}), [&](Term term) {
      const Symbol* head = term.symbol();
      if (!known.insert(head).second) return true;
      if (const Definition* definition = definitions.find(head)) {
        universals.push_back(definition->equation());
      }
      if (term.is(Op::Closure)) universals.push_back(closureEquation(head));
      if (term.is(Op::Forall)) pending.push_back(head->body);
      return true;
    });
    pending.insert(pending.end(), universals.begin() + static_cast<std::ptrdiff_t>(before),
                   universals.end());
  }
  return universals;
}

}  // namespace

bool followsByInstantiation(const Goal& goal, const Symbols& doubtful,
                            const Definitions& definitions, Solver& solver, double seconds,
                            unsigned budget) {
  if (seconds <= 0) return false;
  const Terms universals = universalsFor(goal, doubtful, definitions);
  bool follows = false;
  {
    const Watchdog watchdog(seconds, [&] { solver.interrupt(); });
    follows = solver.unsatisfiableGiven(universals, goal.triggers, negation(goal.formula), budget);
  }
  solver.resume();
  return follows;
}

}  // namespace cinch
