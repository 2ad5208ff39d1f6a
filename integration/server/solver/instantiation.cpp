#include "integration/server/solver/instantiation.h"

#include "prover/limits/watchdog.h"
#include "rewrite/formula.h"
#include "rewrite/predicates.h"

namespace cinch {

Quantified denialOf(const Goal& goal, const Symbols& withheld, const Definitions& definitions,
                    const Symbols& added) {
  // Z3's search depends on the order, and an axiom as it was written goes before its instances.
  Quantified denial{goal.generic, goal.triggers, negation(goal.formula)};
  Terms& universals = denial.universals;
  for (const Term assumption : goal.assumptions) {
    if (!holds(goal.generic, assumption)) universals.push_back(assumption);
  }
  Terms pending = universals;
  pending.push_back(goal.formula);
  for (const Symbol* function : added) pending.push_back(definitions.find(function)->head());
  SymbolSet known(withheld.begin(), withheld.end());
  while (!pending.empty()) {
    const std::size_t before = universals.size();
    visit(std::exchange(pending, {}), [&](Term term) {
      const Symbol* head = term.symbol();
      if (!known.insert(head).second) return true;
      if (const Definition* definition = definitions.find(head)) {
        universals.push_back(definition->equation());
        // Left to itself, Z3 would refuse this trigger for a recursive function.
        denial.triggers[universals.back()] = {{definition->head()}};
      }
      for (const InductiveRule& rule : head->rules) universals.push_back(formulaOf(rule));
      if (term.is(Op::Closure)) universals.push_back(closureEquation(head));
      if (term.is(Op::Forall)) pending.push_back(head->body);
      return true;
    });
    pending.insert(pending.end(), universals.begin() + static_cast<std::ptrdiff_t>(before),
                   universals.end());
  }
  return denial;
}

bool isRefutedWithin(double seconds, unsigned budget, const Quantified& denial, Solver& solver) {
  if (seconds <= 0) return false;
  bool refuted = false;
  {
    const Watchdog watchdog(seconds, [&] { solver.interrupt(); });
    refuted = solver.unsatisfiable(denial, budget);
  }
  solver.resume();
  return refuted;
}

}  // namespace cinch
