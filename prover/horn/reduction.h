// A smaller system with the same answer. A predicate goes if nothing derives it, if no query
// depends on it, or if it can be inlined and its meaning written down with no quantifier.
#pragma once

#include "prover/horn/simplify.h"

namespace cinch {

/// For each predicate, a formula over its parameters.
using Interpretation = SymbolMap<Term>;

/// `formula` with the meaning of each interpreted predicate of `system` in the place of its calls.
Term interpreted(Term formula, const Interpretation& meanings, const HornSystem& system);

/// `clause` with the same done to it. What is left of a call or of the head is a constraint.
HornClause interpreted(const HornClause& clause, const Interpretation& meanings,
                       const HornSystem& system);

struct ReducedSystem {
  HornSystem system;
  /// How many clauses the original has. The numbers from there on are those of `resolvents`.
  std::size_t originals = 0;
  /// Each clause that inlining made, as instances of earlier ones over its variables. To share them
  /// keeps a long chain from being written out at each of its links.
  std::vector<Derivation> resolvents;
  /// For each clause, the original or resolvent of which it is an instance.
  std::vector<Inference> origins;
  /// The meanings of the predicates that are gone. Each may call those that went after it.
  std::vector<std::pair<const Symbol*, Term>> gone;

  /// A derivation here, as uses of the original clauses. It lacks the facts of known predicates.
  Derivation restore(const Derivation& derivation) const;
  /// The original clause that gave its head to a clause here.
  std::size_t sourceOf(std::size_t clause) const;
  /// A model of `system`, as one of the original.
  Interpretation restore(Interpretation model, const HornSystem& original) const;
};

/// The `known` predicates have just that meaning, so their own clauses are dropped.
ReducedSystem reductionOf(const HornSystem& system, const Interpretation& known,
                          const Deadline& deadline);

}  // namespace cinch
