// From a pattern to the tests and selectors that say the same.
//
//   cons(x, nil) against s    gives    s is cons, tail(s) is nil, and x := head(s)
#pragma once

#include <optional>

#include "rewrite/substitution.h"

namespace cinch {

/// What it takes for some subjects to have the form of some patterns.
struct Destructuring {
  /// For the variables of the patterns, over the subjects.
  Substitution values;
  /// Over the subjects. Each may rely on those before it.
  Terms guards;
  /// Equations between a subject and a pattern that determines no variable, as a call does not.
  Terms unsolved;

  void add(Term pattern, Term subject);
};

/// What the literals in `path` say of `guard`, if that can be read off.
std::optional<bool> decidedBy(Term guard, const Terms& path);

}  // namespace cinch
