// The basic types of BosqueIR, and which types widen to which.
#pragma once

#include <array>

#include "integration/languages/bosque/typed/type.h"

namespace cinch::bosque {

/// A value that several members of a union could hold goes to the first, in this order.
enum class Basic : std::uint8_t {
  None,
  Bool,
  Whole,  ///< Of a literal that every number type holds. In arithmetic by itself it is an `Int`.
  Size,   ///< Of a length or a position: a `Nat` that also fits an `Int`.
  Int,
  Nat,
  BigNat,
  BigInt,
  Fraction,  ///< Of a literal with a point. In arithmetic by itself it is a `Float`.
  Float,
  Decimal,
  Rational,
  String,
};

inline constexpr std::array kNamedBasicTypes{
    Basic::None,   Basic::Bool,  Basic::Int,     Basic::Nat,      Basic::BigInt,
    Basic::BigNat, Basic::Float, Basic::Decimal, Basic::Rational, Basic::String};

/// `types` must be empty, so that the number of each basic type is its `Basic`.
void addBasicTypes(Types& types);

inline Type basic(const Types& types, Basic which) {
  return types.withId(static_cast<std::size_t>(which));
}

inline bool is(Type type, Basic which) {
  return type->id == static_cast<std::size_t>(which);
}

/// The member of `target` that takes the values of `member`, or null.
Type memberFor(Type member, Type target);

/// Whether each value of `from` can stand where `to` is expected.
bool widens(Type from, Type to);

/// The least type to which both widen.
Type join(Types& types, Type a, Type b);

/// `type | None`, as the result of a search, which may be used as what was searched for.
Type searchResult(Types& types, Type type);

inline bool isSearchResult(Type type) {
  return type->marked;
}

}  // namespace cinch::bosque
