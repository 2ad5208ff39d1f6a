// The parts of a system that can have a say in its answer.
#pragma once

#include "prover/invariants/system.h"

namespace cinch {

/// Those that would have a fact if every constraint could be met.
SymbolSet derivablePredicates(const std::vector<const HornClause*>& clauses);
/// Those on which some query depends.
SymbolSet queriedPredicates(const std::vector<const HornClause*>& clauses);

/// Those at which a cycle of rules is entered: the heads of loops, and recursive procedures.
SymbolSet loopHeadsOf(const HornSystem& system);

/// Notes in each predicate the parameters whose values only pass from one such to the next.
void markIdleParameters(HornSystem& system);

}  // namespace cinch
