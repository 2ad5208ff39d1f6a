// Invents the functions that an invariant needs and the problem lacks. They are the folds that
// the shape of a container suggests: how often it holds an element, whether a value bounds its
// elements, whether each element bounds those below it, and for a list, concatenation.
// Nothing is assumed about them: whatever is used is conjectured, tested and proved like the rest.
#pragma once

#include "prover/search/agenda/lemma_source.h"

namespace cinch {

enum class Observer : std::uint8_t {
  Count,
  Above,
  Below,
  Ascending,
  Descending,
  Append,
  Projection,
  Inversions,
  Weight,
  Construction
};

/// Defines those that suit the containers of `goal` and are not defined yet, and returns them.
Symbols inventObservers(Term goal, Session& session);

/// Null if it has not been invented.
const Symbol* observerOf(Observer observer, Sort container, const Session& session);

Terms emptyListsIn(Term formula);

/// Defines each such projection with which `goal` passes testing on any list, and returns them.
Symbols inventProjections(Term goal, Session& session);

/// Puts `list` for the empty argument of `projection`, and its image for the empty result.
TermMap<Term> inStep(const Symbol* projection, Term list);

/// The empty containers that `formula` starts a call or a record with.
Terms emptyContainersIn(Term formula);
/// For each of those: defines that all nodes are made as the definitions make them, if `goal`
/// passes testing on any container of which that holds.
Symbols inventConstructions(Term goal, Session& session);

/// Termination measures from the `known` functions, and the number of inversions in a list.
Terms measuresByFunctions(const Definition& definition, const Symbols& known, Session& session);

Proposals proposeByExtensionality(const StuckGoal& goal, Term root, Session& session);

}  // namespace cinch
