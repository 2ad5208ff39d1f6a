// A quantifier owns its body, so a call in there is hidden from schemes and from the other lemma
// sources. Where the call does not depend on the bound variables, it can be lifted out:
//
//     exists k. a[k] = best(a, n)    becomes    Q(a, best(a, n)), with Q(a, v): exists k. a[k] = v
//
// This proposes the goal in that form, and that the two forms say the same. Induction then takes
// the witness of an existential claim from its hypothesis. The witness of an existential premise
// becomes a variable of the goal, on which there can be induction.
#pragma once

#include "prover/search/agenda/lemma_source.h"

namespace cinch {

Proposals proposeByHoisting(const StuckGoal& goal, Term root, Session& session);

}  // namespace cinch
