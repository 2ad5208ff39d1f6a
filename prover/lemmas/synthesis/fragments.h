// The patterns that a stuck goal might need a lemma about: the tops of its terms.
#pragma once

#include "prover/parameters/parameters.h"
#include "prover/search/attempt/stuck_goal.h"
#include "rewrite/substitution.h"

namespace cinch {

struct Fragment {
  /// A call with variables in place of what lies deeper. It is in standard variables.
  Term pattern;
  /// How many function symbols it has.
  int weight;
  /// Whether a variable occurs twice, or a constant is kept.
  bool special;
  /// Whether the term that it came from is a formula that has to be shown, or one that is given.
  bool wanted;
  bool given;
};

/// A call, and a predicate about a structure that the call is about too.
struct Relation {
  Term premise;
  Term pattern;
};

std::vector<Relation> relationsOf(const StuckGoal& goal, const Parameters& parameters);

/// The lightest first.
std::vector<Fragment> fragmentsOf(const StuckGoal& goal, int maxWeight,
                                  const Parameters& parameters);

}  // namespace cinch
