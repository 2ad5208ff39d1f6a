// What a person wants to know about a proof, read off its derivation.
#pragma once

#include <functional>

#include "prover/kernel/theorem.h"
#include "rewrite/print.h"

namespace cinch {

struct ProofOutline {
  /// The lemmas that the proof uses, each after those that it rests on.
  std::vector<Theorem> lemmas;
  /// The functions whose equations were taken on trust.
  Symbols trusted;
};

ProofOutline outlineOf(const Theorem& theorem);

/// The lemmas of `outline` that `theorem` cites directly, by their positions.
std::vector<std::size_t> lemmasCitedBy(const Theorem& theorem, const ProofOutline& outline);

/// Such as "induction on xs", "cases" or "rewriting and arithmetic".
std::string methodOf(const Theorem& theorem, Printer& printer);

/// Such as "n := n1, acc := (cons x acc)".
std::string describeChange(const Substitution& change, const std::function<std::string(Term)>& write);

}  // namespace cinch
