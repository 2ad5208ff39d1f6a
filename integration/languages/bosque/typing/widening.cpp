#include "integration/languages/bosque/typing/widening.h"

#include <algorithm>

namespace cinch::bosque {
namespace {

/// Whether both are tuples, records or lists that differ at most in the types of their parts.
bool alike(Type a, Type b) {
  return a->kind == b->kind && a->labels == b->labels &&
         (a->is(Kind::Tuple) || a->is(Kind::Record) || a->is(Kind::List));
}

bool takes(Type target, Type member) {
  if (is(member, Basic::Whole)) return target->isNumber();
  if (is(member, Basic::Fraction)) return target->isFractional();
  if (member->isInteger() && target->isInteger()) {
    return !is(target, Basic::Whole) && target->range.includes(member->range);
  }
  return alike(member, target) && std::ranges::equal(member->parts, target->parts, widens);
}

/// Null if they can only stand side by side in a union.
Type joinMembers(Types& types, Type a, Type b) {
  if (widens(a, b)) return b;
  if (widens(b, a)) return a;
  if (a->isInteger() && b->isInteger()) return basic(types, Basic::BigInt);
  if (!alike(a, b)) return nullptr;
  std::vector<Type> parts;
  for (std::size_t i = 0; i < a->parts.size(); ++i)
    parts.push_back(join(types, a->parts[i], b->parts[i]));
  return types.withParts(a, std::move(parts));
}

}  // namespace

void addBasicTypes(Types& types) {
  const mpz_class& most = largestSize();
  types.newPrimitive(Kind::None, "None");
  types.newPrimitive(Kind::Bool, "Bool");
  // A message calls the type of a literal or a size by the name of what it becomes.
  types.newPrimitive(Kind::Integer, "Int", {0, most});
  types.newPrimitive(Kind::Integer, "Nat", {0, most});
  types.newPrimitive(Kind::Integer, "Int", {-most - 1, most});
  types.newPrimitive(Kind::Integer, "Nat", {0, 2 * most + 1});
  types.newPrimitive(Kind::Integer, "BigNat", {0, {}});
  types.newPrimitive(Kind::Integer, "BigInt");
  types.newPrimitive(Kind::Rational, "Float");
  types.newPrimitive(Kind::Float, "Float");
  types.newPrimitive(Kind::Decimal, "Decimal");
  types.newPrimitive(Kind::Rational, "Rational");
  types.newPrimitive(Kind::String, "String");
}

Type memberFor(Type member, Type target) {
  if (hasMember(target, member)) return member;
  for (const Type candidate : membersOf(target)) {
    if (takes(candidate, member)) return candidate;
  }
  return nullptr;
}

bool widens(Type from, Type to) {
  return from == to || std::ranges::all_of(membersOf(from), [&](Type member) {
           return memberFor(member, to) != nullptr;
         });
}

Type join(Types& types, Type a, Type b) {
  if (widens(b, a)) return a;
  if (widens(a, b)) return b;
  std::vector<Type> members = membersOf(a);
  for (const Type other : membersOf(b)) {
    if (hasMember(a, other)) continue;
    const auto kin = std::ranges::find_if(members, [&](Type member) {
      return !hasMember(b, member) && joinMembers(types, member, other) != nullptr;
    });
    if (kin == members.end()) {
      members.push_back(other);
    } else {
      *kin = joinMembers(types, *kin, other);
    }
  }
  return types.unionOf(members);
}

Type searchResult(Types& types, Type type) {
  const Type none = basic(types, Basic::None);
  return hasMember(type, none) ? type : types.markedUnion(membersOf(types.unionOf({type, none})));
}

}  // namespace cinch::bosque
