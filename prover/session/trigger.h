// Finds the instances of a universal formula that speak about the terms of a goal.
#pragma once

#include "rewrite/substitution.h"

namespace cinch {

/// Whether a term can be what a formula is about: a call, or something like one.
bool isCall(Term term);

/// The calls of some formulas, by their heads, and the variables.
class TermIndex {
 public:
  /// Returns whether there was a new call.
  bool add(std::span<const Term> formulas);
  std::span<const Term> withHead(const Symbol* head) const;
  const Symbols& heads() const { return heads_; }
  const Terms& variables() const { return variables_; }
  bool contains(Term term) const { return seen_.contains(term); }

 private:
  TermSet seen_;
  SymbolMap<Terms> byHead_;
  Symbols heads_;
  Terms variables_;
};

/// Patterns that must all match under one substitution.
using Trigger = Terms;

/// The calls of `formula` that lie in no other call, the largest first.
Terms outermostCalls(Term formula);

/// Each covers as many of the variables of `formula` as its calls do.
std::vector<Trigger> triggersOf(Term formula);

/// Like `match`, but an integer pattern such as `x + 1` is solved for its variable.
bool matchArithmetic(Term pattern, Term term, Substitution& values);

/// Adds to `matches`, up to `limit`, each extension of `start` that matches all of `trigger`.
void findMatches(std::span<const Term> trigger, const TermIndex& index, const Substitution& start,
                 std::size_t limit, std::vector<Substitution>& matches);

}  // namespace cinch
