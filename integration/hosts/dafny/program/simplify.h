// Expressions in the form that a person would write.
#pragma once

#include "integration/hosts/dafny/program/build.h"

namespace cinch::dafny {

/// An integer as a sum of multiples.
struct Linear {
  explicit Linear(Expr expr) : type(expr.type()) { add(expr, 1); }

  void add(Expr expr, const mpz_class& factor);
  mpz_class factorOf(Expr atom) const;
  Expr expr() const;
  /// What `atom` must be for this to equal `value`. Null unless its factor is 1 or -1.
  Expr solvedFor(Expr atom, Expr value) const;

  Type type;
  /// In the order of the text. No factor is zero.
  std::vector<std::pair<Expr, mpz_class>> terms;
  mpz_class constant;
};

/// By how much `a` exceeds `b`, if that is a small constant.
std::optional<long> offsetBetween(Expr a, Expr b);

/// It has the same value wherever `expr` is well formed. It keeps each collection as it is built,
/// since Dafny may not see that another way gives the same.
Expr simplified(Expr expr);

/// Also with each call unfolded whose operands show which branch it takes, down to the end.
Expr computed(Expr expr);

/// A bound that a comparison puts on a variable.
struct Bound {
  bool upper;
  /// The least value, or the least that is too large.
  Expr end;
};

std::optional<Bound> boundIn(Expr comparison, Expr variable);

}  // namespace cinch::dafny
