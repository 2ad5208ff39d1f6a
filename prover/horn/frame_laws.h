// What a store does to the functions of arrays that Horn clauses call, such as a sum or a count. An
// invariant that speaks of one is kept by a store only by such a law, and the law takes induction.
#pragma once

#include "prover/invariants/system.h"
#include "prover/search/proof_search.h"

namespace cinch {

/// The laws that the lemma source for frames proposes and a short search proves. They join
/// the library.
Terms frameLawsFor(const HornSystem& system, Knowledge& knowledge);

}  // namespace cinch
