#include "integration/verifier/engines/procedures/numbers.h"

namespace cinch::verifier::conditions {
namespace {

z3::expr real(z3::context& context, const mpq_class& number) {
  return context.real_val(number.get_str().c_str());
}

/// Z3 rounds a quotient so that the remainder is never negative.
z3::expr towardsZero(Operation operation, const z3::expr& a, const z3::expr& b, bool natural) {
  const auto divide = [&](const z3::expr& dividend) {
    return operation == Operation::Divide ? dividend / b : z3::mod(dividend, b);
  };
  return natural ? divide(a) : z3::ite(a >= 0, divide(a), -divide(-a));
}

z3::expr truncated(const z3::expr& number) {
  if (number.is_int()) return number;
  const auto floor = [](const z3::expr& x) {
    return z3::expr(x.ctx(), Z3_mk_real2int(x.ctx(), x));
  };
  return z3::ite(number >= 0, floor(number), -floor(-number));
}

z3::expr plain(Operation operation, const z3::expr& a, const z3::expr& b) {
  if (operation == Operation::Add) return a + b;
  if (operation == Operation::Subtract) return a - b;
  return operation == Operation::Multiply ? a * b : a / b;
}

}  // namespace

z3::sort Numbers::sortOf(Type type) const {
  if (type->is(Kind::Int) || isScaled(type)) return context_.int_sort();
  return isBinary(type) ? context_.fpa_sort<64>() : context_.real_sort();
}

z3::expr Numbers::literal(Type type, const mpq_class& exact) const {
  if (type->is(Kind::Int)) return numeral(context_, exact.get_num());
  if (fractions_ == Fractions::Approximate) return real(context_, exact);
  const mpq_class value = verifier::rounded(exact, type->rounding);
  if (isBinary(type)) return context_.fpa_val(value.get_d());
  return isScaled(type) ? numeral(context_, mpz_class(value * decimalScale()))
                        : real(context_, value);
}

z3::expr Numbers::hasSign(Type type, const z3::expr& value) const {
  return type->is(Kind::Int) && type->range.least == 0 ? value >= 0 : context_.bool_val(true);
}

z3::expr Numbers::hasWidth(Type type, const z3::expr& value) const {
  if (isBinary(type)) {
    return !value.mk_is_inf() && !value.mk_is_nan() && value != context_.fpa_val(-0.0);
  }
  if (type->rounding == Rounding::Binary && isOpaque(type)) {
    return magnitude(value) <= real(context_, largestFloat());
  }
  if (!type->is(Kind::Int) || !type->range.most) return context_.bool_val(true);
  const Range& range = type->range;
  const z3::expr below = value <= numeral(context_, *range.most);
  return range.least == 0 ? below : numeral(context_, *range.least) <= value && below;
}

z3::expr Numbers::exactly(Type type, const z3::expr& value) const {
  if (isBinary(type)) return {context_, Z3_mk_fpa_to_real(context_, value)};
  return isScaled(type) ? z3::to_real(value) / real(context_, decimalScale()) : value;
}

/// Every type rounds by less than this, keeps the sign, and leaves zero as it is.
Numbers::Computed Numbers::rounded(Type type, const z3::expr& exact) const {
  if (!isOpaque(type)) return settled(exact);
  const mpq_class relative(1, mpz_class(1) << 52);
  const z3::expr value = declare(type->name + ".round", {exact}, exact.get_sort())(exact);
  const z3::expr error =
      real(context_, relative) * magnitude(exact) + real(context_, {1, decimalScale()});
  Computed result = settled(value);
  result.fact = magnitude(value - exact) <= error && z3::implies(exact >= 0, value >= 0) &&
                z3::implies(exact <= 0, value <= 0);
  return result;
}

Numbers::Computed Numbers::binary(Operation operation, const z3::expr& a, const z3::expr& b) const {
  const z3::expr nearest(context_, Z3_mk_fpa_rne(context_));
  const auto make = operation == Operation::Add        ? Z3_mk_fpa_add
                    : operation == Operation::Subtract ? Z3_mk_fpa_sub
                    : operation == Operation::Multiply ? Z3_mk_fpa_mul
                                                       : Z3_mk_fpa_div;
  const z3::expr value(context_, make(context_, nearest, a, b));
  // The language has one zero.
  return settled(z3::ite(value.mk_is_zero(), context_.fpa_val(0.0), value));
}

Numbers::Computed Numbers::compute(Operation operation, Type type, const z3::expr& a,
                                   const z3::expr& b) const {
  if (isBinary(type)) return binary(operation, a, b);
  const bool divides = operation == Operation::Divide || operation == Operation::Remainder;
  const bool adds = operation == Operation::Add || operation == Operation::Subtract;
  if (type->is(Kind::Int)) {
    return settled(divides ? towardsZero(operation, a, b, type->range.least == 0)
                           : plain(operation, a, b));
  }
  if (isScaled(type) && !adds) {
    const z3::expr scale = numeral(context_, decimalScale());
    return settled(
        towardsZero(Operation::Divide, a * (divides ? scale : b), divides ? b : scale, false));
  }
  // A sum of multiples of one unit is such a multiple.
  if (type->rounding == Rounding::Decimal && adds) return settled(plain(operation, a, b));
  Computed result = rounded(type, plain(operation, a, b));
  if (!isOpaque(type)) return result;
  // Rounding never carries a result past an operand.
  for (const z3::expr& operand : {a, b}) {
    const z3::expr exact = plain(operation, a, b);
    result.fact = result.fact && z3::implies(exact >= operand, result.value >= operand) &&
                  z3::implies(exact <= operand, result.value <= operand);
  }
  return result;
}

Numbers::Computed Numbers::cast(const z3::expr& value, Type from, Type to) const {
  const z3::expr exact = exactly(from, value);
  if (to->is(Kind::Int)) return settled(truncated(exact));
  if (const auto known = valueOf(exact); known && numberOf(to, *known)) {
    return settled(literal(to, *known));
  }
  const z3::expr number = exact.is_int() ? z3::to_real(exact) : exact;
  if (isScaled(to)) return settled(truncated(number * real(context_, decimalScale())));
  if (!isBinary(to)) return rounded(to, number);
  const z3::expr nearest(context_, Z3_mk_fpa_rne(context_));
  const z3::sort sort = sortOf(to);
  const z3::expr converted(context_, Z3_mk_fpa_to_fp_real(context_, nearest, number, sort));
  return settled(z3::ite(converted.mk_is_zero(), context_.fpa_val(0.0), converted));
}

}  // namespace cinch::verifier::conditions
