// Numbers as terms. An integer of any type is one of Z3's, and its range is a condition: unlike a
// bit-vector, that leaves induction and linear arithmetic at full strength at full width.
#pragma once

#include "integration/verifier/driver/options.h"
#include "integration/verifier/engines/logic/formulas.h"
#include "integration/verifier/ir/program.h"

namespace cinch::verifier::conditions {

class Numbers {
 public:
  struct Computed {
    z3::expr value;
    /// What is known of `value` beyond its term.
    z3::expr fact;
  };

  Numbers(z3::context& context, Fractions fractions) : context_(context), fractions_(fractions) {}

  z3::sort sortOf(Type type) const;
  /// `exact`, rounded as the encoding does.
  z3::expr literal(Type type, const mpq_class& exact) const;
  Computed compute(Operation operation, Type type, const z3::expr& a, const z3::expr& b) const;
  Computed cast(const z3::expr& value, Type from, Type to) const;
  /// That `value` is not negative, if its type says so.
  z3::expr hasSign(Type type, const z3::expr& value) const;
  /// That it is within the rest of its range.
  z3::expr hasWidth(Type type, const z3::expr& value) const;
  /// The number, as a real or as an integer.
  z3::expr exactly(Type type, const z3::expr& value) const;

 private:
  bool isBinary(Type type) const {
    return type->rounding == Rounding::Binary && fractions_ == Fractions::Exact;
  }
  bool isScaled(Type type) const {
    return type->rounding == Rounding::Decimal && fractions_ == Fractions::Exact;
  }
  bool isOpaque(Type type) const {
    return type->rounding != Rounding::None && fractions_ == Fractions::Conservative;
  }
  Computed settled(const z3::expr& value) const { return {value, context_.bool_val(true)}; }
  Computed rounded(Type type, const z3::expr& exact) const;
  Computed binary(Operation operation, const z3::expr& a, const z3::expr& b) const;

  z3::context& context_;
  Fractions fractions_;
};

}  // namespace cinch::verifier::conditions
