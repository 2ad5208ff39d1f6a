// The values of a running program. Each knows its own type, which is never a union.
#pragma once

#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "integration/verifier/program/type.h"

namespace cinch::verifier {

struct Function;
struct Value;
using Values = std::vector<Value>;

struct Closure {
  /// Null for a function that an entry point was given.
  const Function* function = nullptr;
  Values captured;
  /// In that case: which of the entry point's parameters it is.
  std::size_t parameter = 0;
};

struct Value {
  Type type = nullptr;
  std::variant<std::monostate, bool, mpz_class, mpq_class, std::u32string,
               std::shared_ptr<const Values>, std::shared_ptr<const Closure>>
      data;

  bool truth() const { return std::get<bool>(data); }
  const mpz_class& integer() const { return std::get<mpz_class>(data); }
  const mpq_class& fraction() const { return std::get<mpq_class>(data); }
  /// Of any number.
  mpq_class number() const { return type->isInteger() ? mpq_class(integer()) : fraction(); }
  const std::u32string& text() const { return std::get<std::u32string>(data); }
  /// The fields, or the elements of a list.
  const Values& parts() const { return *std::get<std::shared_ptr<const Values>>(data); }
  const Closure& closure() const { return *std::get<std::shared_ptr<const Closure>>(data); }
  bool hasParts() const { return type->hasFields() || type->is(Kind::List); }

  bool operator==(const Value& other) const;
};

inline Value compound(Type type, Values parts) {
  return {type, std::make_shared<const Values>(std::move(parts))};
}

/// A `Decimal` is a whole multiple of one part in this many.
const mpz_class& decimalScale();
/// The largest `Float`.
const mpq_class& largestFloat();

/// `exact` as a number of `type`. A `Float` is the nearest one, and an integer or a `Decimal` is
/// cut towards zero. Nothing if it overflows.
std::optional<Value> numberOf(Type type, const mpq_class& exact);

/// The member of `type` that has the least deeply nested value.
Type simplestMember(Type type);
/// Zero, the empty list and so on. It may break an invariant.
Value simplestValue(Type type);

}  // namespace cinch::verifier
