// Induction schemes for a goal: one from the cover set of each call, merged where they agree
// (Boyer and Moore) and ranked, and then structural and integer induction to fall back on.
#pragma once

#include <functional>

#include "coverset/cover_set.h"
#include "rewrite/termination.h"

namespace cinch {

/// A terminating recursive function, as induction sees it.
struct Recursion {
  const Definition* definition = nullptr;
  Component component;
  DecisionTree tree;
  /// Over the parameters.
  Order order;
};

/// Null for a function that is not recursive, or not known to terminate.
using RecursionLookup = std::function<const Recursion*(const Symbol*)>;

struct Scheme {
  enum class Kind : std::uint8_t { CoverSet, Structural, Integer, Derivation };

  Kind kind = Kind::CoverSet;
  /// Its substitutions are over the variables of the goal. Those they leave out stay universal.
  CaseTree cases;
  /// What each hypothesis must make smaller.
  Order order;
  /// The induction variables.
  Terms variables;
  /// The calls in the goal that the cases unfold.
  Terms calls;
  /// Higher is more promising.
  double score = 0;
  /// Whether it is for several claims at once: see joint.h.
  bool joint = false;
};

/// The scheme that the recursion of one call suggests, if it changes some variable of the goal.
std::optional<Scheme> schemeFromCall(Term goal, Term call, const Recursion& recursion);

/// One scheme with the cases and hypotheses of both, if they share an induction variable.
std::optional<Scheme> merge(const Scheme& first, const Scheme& second);

/// The most promising first.
std::vector<Scheme> schemesFor(Term goal, const RecursionLookup& recursionOf);

/// One for each atom of a recursive inductive predicate that `goal` may assume.
std::vector<Scheme> derivationSchemesFor(Term goal);

/// Induction on the distance of an integer variable from each term that it might count towards.
/// Only the arguments of `calls` are candidates.
std::vector<Scheme> integerSchemesFor(Term goal, const Terms& calls);

/// What remains to be shown in one case.
struct Subgoal {
  /// The guards that are not constructor patterns; those are written into the formulas.
  Terms conditions;
  Terms hypotheses;
  Term conclusion;
};

Subgoal subgoalOf(Term goal, const Case& row);

}  // namespace cinch
