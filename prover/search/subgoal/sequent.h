// A subgoal, and its simplification: each fact rewrites the others and the conclusion.
#pragma once

#include "prover/session/library.h"

namespace cinch {

struct Sequent {
  Terms facts;
  Term conclusion;
  /// The variables that have been eliminated. An induction hypothesis may still mention them.
  Substitution eliminated;
  /// The calls that the rewriter may unfold because of the facts: see `Rewriter::permit`.
  Terms permitted;

  /// The facts and the conclusion.
  Terms formulas() const;
  /// As an implication. If the conclusion is false, the denial of a fact takes its place.
  Clause clause() const;
};

class Simplifier {
 public:
  Simplifier(const Library& library, Theories& theories, Trail& trail,
             int fuel = Rewriter::kUsualFuel)
      : library_(library), theories_(theories), trail_(trail), fuel_(fuel) {}

  /// Returns whether that proves it.
  bool simplify(Sequent& sequent);
  /// After `simplify`: the rewriter that assumes the facts.
  Rewriter& rewriter() {
    CINCH_ASSERT(rewriter_ != nullptr);
    return *rewriter_;
  }

 private:
  enum class Progress : std::uint8_t { Settled, Again, Proved };

  Progress pass(Sequent& sequent, bool last);
  Progress absorb(Term fact, Sequent& sequent, Terms& pending);
  Progress conclude(Sequent& sequent, Terms& pending);
  Term normaliseFact(Term fact);
  std::optional<std::pair<Term, Term>> orientFact(Term equation) const;
  void permitCalls(const Sequent& sequent);

  const Library& library_;
  Theories& theories_;
  Trail& trail_;
  int fuel_;
  std::unique_ptr<Rewriter> rewriter_;
};

/// The same term for most formulas that differ only in ways that simplification sees through.
Term canonicalForm(Term formula, const Library& library, Theories& theories);

}  // namespace cinch
