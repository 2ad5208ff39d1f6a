// Invents the functions that an invariant needs and the problem lacks. They are the folds that
// the shape of a container suggests: how often it holds an element, whether a value bounds its
// elements, whether each element bounds those below it, and for a list, concatenation.
// Nothing is assumed about them: whatever is used is conjectured, tested and proved like the rest.
#pragma once

#include "prover/session/session.h"

namespace cinch {

enum class Observer : std::uint8_t {
  Count,
  Above,
  Below,
  Ascending,
  Descending,
  Append,
  Projection,
  Inversions
};

/// Defines those that suit the containers of `goal` and are not defined yet, and returns them.
Symbols inventObservers(Term goal, Session& session);

/// Null if it has not been invented.
const Symbol* observerOf(Observer observer, Sort container, const Session& session);

}  // namespace cinch
