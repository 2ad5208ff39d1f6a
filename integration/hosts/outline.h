// A proof as a host needs it: lemmas in order, each with its cases, and for each case the instances
// that close it. The steps that only rewrite a lemma are left out, since a host does those itself.
#pragma once

#include "prover/kernel/theorem.h"

namespace cinch {

struct Outline {
  /// A case analysis, as in `CaseTree`.
  struct Cases {
    Term subject;
    std::vector<Cases> branches;
    std::vector<Substitution> hypotheses;
    /// Of lemmas, assumptions, definitions, rules and quantifiers, and of laws of products.
    std::vector<Instance> uses;

    /// All that the leaves have.
    std::vector<Substitution> allHypotheses() const;
    std::vector<Instance> allUses() const;
    /// What is left where `split` is known to take the branch at `index`.
    Cases where(Term split, std::size_t index) const;
  };
  struct Lemma {
    Term formula;
    Order order;
    Cases cases;
  };

  explicit Outline(const Theorem& theorem);

  /// Each comes after those that it uses. The last is the goal.
  std::vector<Lemma> lemmas;
};

}  // namespace cinch
