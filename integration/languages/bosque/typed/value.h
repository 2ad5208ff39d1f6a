// The value of a literal.
#pragma once

#include <variant>

#include "integration/languages/bosque/typed/type.h"

namespace cinch::bosque {

struct Value {
  /// It is never a union.
  Type type = nullptr;
  std::variant<std::monostate, bool, mpz_class, mpq_class, std::u32string> data;

  bool truth() const { return std::get<bool>(data); }
  const mpz_class& integer() const { return std::get<mpz_class>(data); }
  const mpq_class& fraction() const { return std::get<mpq_class>(data); }
  /// Of any number.
  mpq_class number() const { return type->isInteger() ? mpq_class(integer()) : fraction(); }
  const std::u32string& text() const { return std::get<std::u32string>(data); }

  bool operator==(const Value& other) const = default;
};

/// `exact`, cut or rounded to a number of `type`. Nothing if it overflows.
inline std::optional<Value> numberOf(Type type, const mpq_class& exact) {
  if (type->isInteger()) {
    const mpz_class whole(exact);
    return type->range.holds(whole) ? std::optional(Value{type, whole}) : std::nullopt;
  }
  const mpq_class nearest = rounded(exact, roundingOf(type));
  if (type->is(Kind::Float) && abs(nearest) > verifier::largestFloat()) return std::nullopt;
  return Value{type, nearest};
}

}  // namespace cinch::bosque
