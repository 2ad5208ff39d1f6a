// One line of proof that might be added.
#pragma once

#include "integration/hosts/dafny/model/conditions.h"

namespace cinch::dafny {

struct Hint {
  /// At one site they stand in this order.
  enum class Kind : std::uint8_t { Modifies, Invariant, Reveal, Assertion, Call };

  Kind kind = Kind::Invariant;
  /// For `Modifies`, what the clause implies.
  Expr formula;
  /// A lower one is tried first.
  int tier = 0;
  /// A step is taken for all values of `bound` at which `guards` hold, one after the other.
  Exprs guards;
  Exprs bound;
  /// Of a call: that the measure falls, if the lemma calls itself, and else true.
  Expr descent;
  /// The objects of `Modifies`.
  Exprs frame;
  const Site* site = nullptr;
  /// Of a call: how well it fits the goal.
  double promise = 0;
  /// Given by the selection, which knows it by this.
  std::size_t number = 0;

  bool is(Kind other) const { return kind == other; }
  /// What Dafny knows after it.
  Expr fact() const {
    return forall(bound, implies(guards, is(Kind::Call) ? postconditionOf(formula) : formula));
  }
  /// Those with no call and no binder.
  Exprs plainGuards() const {
    Exprs plain = guards;
    std::erase_if(plain, [](Expr guard) {
      return hasPart(guard, [](Expr part) { return !part->bound.empty() || part.is(Op::Call); });
    });
    return plain;
  }
  /// Whether it is well formed in any state.
  bool isTotal() const { return is(Kind::Modifies) || wellFormed(formula).isTrue(); }
};

/// All that is added to one member.
struct Proof {
  const Callable* member = nullptr;
  /// In the order in which they stand.
  std::vector<Hint> hints;
  /// New `decreases` clauses: of loops, and under null, of the member.
  std::map<const Site*, Exprs> measures;
};

}  // namespace cinch::dafny
