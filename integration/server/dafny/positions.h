// Quantifiers over the positions of a sequence that look only at the elements there. Each says the
// same as a recursion along the sequence, about which lemmas are far easier to find.
//
//   forall i, j :: 0 <= i < j < |s| ==> s[i] <= s[j]   is:   each element is at most each later one
#pragma once

#include <cstdint>

#include "integration/server/forms/forms.h"

namespace cinch::clients::dafny {

struct Traversal {
  enum class Kind : std::uint8_t { Each, Pairs, Neighbours };

  Kind kind;
  Form sequence;
  /// The variables of `property` that stand for an element, and for a later one.
  Form element;
  Form later;
  Form property;
  /// Of pairs: whether each element is also paired with itself.
  bool reflexive = false;
};

/// `quantifier` is a `forall`, in the idioms of a list whose head is its front.
std::optional<Traversal> traversalIn(const Form& quantifier);

}  // namespace cinch::clients::dafny
