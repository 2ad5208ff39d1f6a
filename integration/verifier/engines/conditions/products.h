// Linear laws of the products and quotients of unknowns in one query (after the incremental
// linearisation of Cimatti and others). Z3 often fails to see that a product of two bounded numbers
// is bounded, or that it grows with a factor, which is all that most checks ask.
//
// The laws can also stand in for multiplication altogether. Z3 then proves less, but it finds a
// model at once where it would else spend seconds on polynomials.
#pragma once

#include <map>

#include "integration/verifier/engines/logic/formulas.h"

namespace cinch::verifier::conditions {

enum class Multiplication : std::uint8_t {
  Exact,
  /// Products and quotients are functions of which only the laws are known.
  Opaque,
};

class Products {
 public:
  explicit Products(Multiplication multiplication)
      : opaque_(multiplication == Multiplication::Opaque) {}

  /// What stands for the top of `term`, which is itself unless that is opaque.
  z3::expr of(const z3::expr& term);
  /// Valid formulas about the top of `term`, and about how it compares with the earlier ones.
  Exprs lawsOf(const z3::expr& term);
  /// Whether it has made any term opaque.
  bool hidesAny() const { return hides_; }

 private:
  /// A product, seen from one of its factors.
  struct Multiple {
    z3::expr other;
    z3::expr product;
  };

  void addShare(const z3::expr& dividend, const z3::expr& divisor, Exprs& laws);
  void addProduct(const z3::expr& a, const z3::expr& b, Exprs& laws);
  void compare(const z3::expr& factor, const Multiple& multiple, Exprs& laws);

  bool opaque_;
  bool hides_ = false;
  /// By the number of the product.
  std::map<unsigned, Exprs> factors_;
  /// By the number of the factor.
  std::map<unsigned, std::vector<Multiple>> multiples_;
};

}  // namespace cinch::verifier::conditions
