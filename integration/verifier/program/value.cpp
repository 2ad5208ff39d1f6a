#include "integration/verifier/program/value.h"

#include <algorithm>
#include <limits>

namespace cinch::verifier {
namespace {

mpq_class timesPowerOfTwo(const mpq_class& number, long exponent) {
  const auto shift = static_cast<mp_bitcnt_t>(std::abs(exponent));
  return exponent >= 0 ? mpq_class(number << shift) : mpq_class(number >> shift);
}

/// IEEE 754 rounding to 53 bits, ties to even. GMP's own conversion cuts instead.
mpq_class nearestFloat(const mpq_class& exact) {
  constexpr long kDigits = std::numeric_limits<double>::digits;
  constexpr long kSmallestUnit = std::numeric_limits<double>::min_exponent - kDigits;
  const auto bits = [](const mpz_class& n) {
    return static_cast<long>(mpz_sizeinbase(n.get_mpz_t(), 2));
  };
  const mpq_class size = abs(exact);
  long exponent = bits(size.get_num()) - bits(size.get_den());
  if (timesPowerOfTwo(size, -exponent) >= 1) ++exponent;
  const long unit = std::max(exponent - kDigits, kSmallestUnit);
  const mpq_class units = timesPowerOfTwo(size, -unit);
  mpz_class whole(units);
  const int excess = cmp(mpq_class(units - whole), mpq_class(1, 2));
  if (excess > 0 || (excess == 0 && whole % 2 == 1)) ++whole;
  return timesPowerOfTwo(mpq_class(whole * sgn(exact)), unit);
}

}  // namespace

bool Value::operator==(const Value& other) const {
  if (type != other.type) return false;
  return data == other.data || (hasParts() && parts() == other.parts());
}

const mpz_class& decimalScale() {
  static const mpz_class scale("1000000000000000000");
  return scale;
}

const mpq_class& largestFloat() {
  static const mpq_class largest(std::numeric_limits<double>::max());
  return largest;
}

std::optional<Value> numberOf(Type type, const mpq_class& exact) {
  if (type->isInteger()) {
    mpz_class whole(exact);
    if (!type->range.holds(whole)) return std::nullopt;
    return Value{type, std::move(whole)};
  }
  if (type->is(Kind::Decimal)) {
    return Value{type, mpq_class(mpq_class(mpz_class(exact * decimalScale())) / decimalScale())};
  }
  if (!type->is(Kind::Float)) return Value{type, exact};
  mpq_class nearest = nearestFloat(exact);
  if (abs(nearest) > largestFloat()) return std::nullopt;
  return Value{type, std::move(nearest)};
}

Type simplestMember(Type type) {
  const std::vector<Type> members = membersOf(type);
  const auto depth = depthOf(type);
  return *std::ranges::find(members, depth, depthOf);
}

Value simplestValue(Type type) {
  const Type member = simplestMember(type);
  if (member->isNumber()) return numberOf(member, 0).value();
  if (member->is(Kind::Bool)) return {member, false};
  if (member->is(Kind::String)) return {member, std::u32string()};
  if (member->is(Kind::List)) return compound(member, {});
  if (!member->hasFields()) return {member, {}};
  Values fields;
  for (const Type part : member->parts) fields.push_back(simplestValue(part));
  return compound(member, std::move(fields));
}

}  // namespace cinch::verifier
