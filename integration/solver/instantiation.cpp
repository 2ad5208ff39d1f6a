#include "integration/solver/instantiation.h"

#include "prover/watchdog.h"
#include "rewrite/formula.h"

namespace cinch {
namespace {

/// The assumptions, and the meaning of each function and binder that they or the goal reach.
Terms universalsFor(const Goal& goal, const Definitions& definitions) {
  Terms universals{goal.formula};
  append(universals, goal.assumptions);
  SymbolSet known;
  for (std::size_t i = 0; i < universals.size(); ++i) {
    visit(Term(universals[i]), [&](Term term) {
      const Symbol* head = term.symbol();
      if (!known.insert(head).second) return true;
      if (const Definition* definition = definitions.find(head))
        universals.push_back(definition->equation());
      if (term.is(Op::Closure)) universals.push_back(closureEquation(head));
      if (term.is(Op::Forall))
        append(universals, Terms{instantiationOf(head), generalisationOf(head)});
      return true;
    });
  }
  universals.erase(universals.begin());
  return universals;
}

}  // namespace

bool followsByInstantiation(const Goal& goal, Transcript::Engine& engine, double seconds,
                            unsigned budget) {
  if (seconds <= 0) return false;
  const Terms universals = universalsFor(goal, engine.declarations.definitions());
  bool follows = false;
  {
    const Watchdog watchdog(seconds, [&] { engine.solver.interrupt(); });
    follows = engine.solver.unsatisfiableGiven(universals, negation(goal.formula), budget);
  }
  engine.solver.resume();
  return follows;
}

}  // namespace cinch
