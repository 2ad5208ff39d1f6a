// Numbers as terms. An integer of any type is one of Z3's, and its range is a condition: unlike a
// bit-vector, that leaves induction and linear arithmetic at full strength at full width.
#pragma once

#include "integration/verifier/encoding/formulas.h"
#include "integration/verifier/program/program.h"

namespace cinch::verifier {

/// How `Float`, `Decimal` and `Rational` are encoded.
enum class Fractions : std::uint8_t {
  /// As reals. It ignores rounding, so what it proves may fail.
  Approximate,
  /// Each operation is an unknown function that stays close to the exact result.
  Conservative,
  /// Bit for bit.
  Exact,
};

class Numbers {
 public:
  struct Computed {
    z3::expr value;
    /// Whether it does not overflow.
    z3::expr fits;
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
  bool isBinary(Type type) const { return type->is(Kind::Float) && fractions_ == Fractions::Exact; }
  bool isScaled(Type type) const {
    return type->is(Kind::Decimal) && fractions_ == Fractions::Exact;
  }
  bool isOpaque(Type type) const {
    return type->isFractional() && !type->is(Kind::Rational) &&
           fractions_ == Fractions::Conservative;
  }
  Computed settled(Type type, const z3::expr& value) const;
  Computed rounded(Type type, const z3::expr& exact) const;
  Computed binary(Operation operation, Type type, const z3::expr& a, const z3::expr& b) const;

  z3::context& context_;
  Fractions fractions_;
};

}  // namespace cinch::verifier
