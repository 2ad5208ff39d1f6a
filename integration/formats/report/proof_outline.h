// What a person wants to know about a proof, read off its derivation.
#pragma once

#include <functional>

#include "prover/prover.h"
#include "rewrite/print.h"

namespace cinch {

struct ProofOutline {
  /// The step that proves the goal, below any that only rename its variables.
  std::optional<Theorem> main;
  /// The lemmas that the proof uses, each after those that it rests on.
  std::vector<Theorem> lemmas;
  /// The functions whose equations were taken on trust.
  Symbols trusted;
};

ProofOutline outlineOf(const Theorem& theorem, const std::vector<Rule>& aliases);

/// `term` with the user's own functions in place of the sizes and observers that they equal.
Term inUserTerms(Term term, const std::vector<Rule>& aliases);

/// The definitions of the invented functions that the lemmas still mention in the user's terms.
std::vector<const Definition*> auxiliaryFunctions(const Outcome& outcome,
                                                  const ProofOutline& outline);

/// The lemmas of `outline` that `theorem` cites directly, by their positions.
std::vector<std::size_t> lemmasCitedBy(const Theorem& theorem, const ProofOutline& outline);

/// Such as "induction on xs", "cases" or "rewriting and the solver".
std::string methodOf(const Theorem& theorem, const std::function<std::string(Term)>& write);

/// Such as "n := n1, acc := (cons x acc)".
std::string describeChange(const Substitution& change,
                           const std::function<std::string(Term)>& write);

}  // namespace cinch
