// A schema is a law with holes. Its function finds the ways to fill them from a stuck goal, and is
// explained at the top of its own file. table.cpp tests and proposes what each gives.
#pragma once

#include "prover/search/agenda/lemma_source.h"

namespace cinch {

/// The holes filled in one way.
struct Filling {
  /// Forms that the law may take, the best first.
  Terms forms;
  /// So many of those that pass their tests are proposed.
  std::size_t wanted = 1;
  /// If set, the instance that the stuck goal is given once the law is proved.
  std::optional<Substitution> instance;
  /// Whether the forms are proposed with no test, since a run would not end.
  bool untestable = false;
};
using Fillings = std::vector<Filling>;

/// A variable for each parameter of `function`, with the first scratch numbers.
Terms generalArgumentsOf(const Symbol* function);

Fillings heredityIn(const StuckGoal& goal, Term root, Session& session);
Fillings partitionsIn(const StuckGoal& goal, Term root, Session& session);
Fillings quotientsIn(const StuckGoal& goal, Term root, Session& session);
Fillings relationsIn(const StuckGoal& goal, Term root, Session& session);
Fillings inversesIn(const StuckGoal& goal, Term root, Session& session);
Fillings distancesIn(const StuckGoal& goal, Term root, Session& session);

}  // namespace cinch
