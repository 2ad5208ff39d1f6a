// Chooses what to split a subgoal on: mostly, the term that keeps a call from unfolding.
#pragma once

#include "prover/search/subgoal/sequent.h"

namespace cinch {

struct Move {
  /// In the order in which they are tried.
  enum class Kind : std::uint8_t {
    Forced,       ///< It finishes an unfolding that has begun. There are only so many.
    Logical,      ///< Z3 makes this split by itself, but rewriting may gain from it.
    Speculative,  ///< It may lead on for ever, so each one counts against a limit.
  };

  Kind kind;
  /// What to split on. If null, `call` is unfolded with no split.
  Term subject;
  /// The call that is permitted to unfold afterwards, if any.
  Term call;
};

/// The best first. A subject that `guards` have already split on is left out.
std::vector<Move> movesFor(const Sequent& sequent, const Terms& hypotheses, const Terms& guards,
                           Rewriter& rewriter, const Library& library);

}  // namespace cinch
