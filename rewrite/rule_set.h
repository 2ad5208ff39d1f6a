// What the rewriter may use: definitions to unfold, and lemmas as oriented rules.
#pragma once

#include <memory>
#include <optional>

#include "rewrite/decision_tree.h"
#include "rewrite/path_order.h"

namespace cinch {

/// One use of a formula that is known to hold for all values of its variables.
struct Use {
  Term formula;
  Substitution values;

  Term instance() const { return values(formula); }
};

/// The uses from which a rewriting follows by quantifier-free reasoning.
using Trail = std::vector<Use>;

/// How calls of one function unfold. `formula` is its defining equation.
struct Unfolding {
  Term formula;
  Terms parameters;
  DecisionTree tree;
  bool structural = true;
};

struct Rule {
  enum class Kind : std::uint8_t {
    Falling,
    /// Neither side is greater, so it applies only where it sorts the term.
    Permutative,
    /// It reduces a call to one with constants, as in `f(x, a) = f(x, 0) + a`, and leaves that one.
    Specialising,
  };

  Term formula;
  Terms conditions;
  Term from;
  Term to;
  Kind kind = Kind::Falling;
};

/// Reads a lemma as a rule that falls in `order`, or that only permutes its variables.
std::optional<Rule> orient(Term formula, const PathOrder& order);

/// Whether `from` may be rewritten to a term that contains `part`.
bool mayReplace(Term from, Term part, const PathOrder& order);

class RuleSet {
 public:
  void add(const Symbol* function, Unfolding unfolding);
  void add(Rule rule);
  /// Keeps the unfoldings.
  void clearRules() { rules_.clear(); }

  const Unfolding* unfoldingOf(const Symbol* function) const;
  std::span<const Rule> rulesFor(const Symbol* head) const;

  PathOrder& order() { return order_; }
  const PathOrder& order() const { return order_; }

 private:
  SymbolMap<std::unique_ptr<Unfolding>> unfoldings_;
  SymbolMap<std::vector<Rule>> rules_;
  PathOrder order_;
};

/// A total order on terms, by size first. Permutative rules move towards the smaller term.
bool simplerThan(Term a, Term b);

}  // namespace cinch
