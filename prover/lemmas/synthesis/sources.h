// The lemma sources that explain sampled values. Each is explained at the top of its file.
#pragma once

#include "prover/lemmas/synthesis/samples.h"
#include "prover/search/agenda/lemma_source.h"

namespace cinch {

Proposer synthesisSource(Session& session, const std::shared_ptr<Samples>& samples);
Proposer implicationSource(Session& session, const std::shared_ptr<Samples>& samples);

/// Formulas that passed testing and state the value of `call` with no recursion. There are none
/// unless its variables are all numbers, or it measures one structure.
Terms closedFormsOf(Term call, Session& session);

}  // namespace cinch
