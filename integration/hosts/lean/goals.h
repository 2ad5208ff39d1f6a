// Brings a goal of Lean's into the form that the prover takes: variables, premises and a claim.
#pragma once

#include "integration/hosts/lean/replay/situation.h"

namespace cinch::lean {

struct OpenGoal {
  /// Its `facts` are the hypotheses.
  Situation situation;
  Terms variables;
  /// Null if the goal is no proposition, or cannot be read.
  Term claim;
  /// As `Cinch/Dialogue.lean` lists them.
  Json locals;

  Term formula() const;
};

/// Introduces what the goal quantifies and assumes, and takes its hypotheses apart. It unfolds the
/// user's abbreviations for statements, since those hide the quantifiers and derivations in them.
/// `situation.lines` gets the tactics for that.
OpenGoal opened(Situation situation, Theory& theory, const Channel& channel);

/// Whether its directions or parts are better proved apart, as each may need its own induction.
bool isCompound(Term claim, const Theory& theory);

}  // namespace cinch::lean
