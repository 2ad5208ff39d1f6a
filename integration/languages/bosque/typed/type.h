// The types of BosqueIR. The world is closed, so a concept is the union of its
// entities.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "integration/verifier/ir/numbers.h"

namespace cinch::bosque {

using verifier::decimalScale;
using verifier::largestSize;
using verifier::Range;

enum class Kind : std::uint8_t {
  None,
  Bool,
  Integer,
  Float,    ///< IEEE 754 doubles, with one zero and no infinity.
  Decimal,  ///< Whole multiples of one part in `decimalScale`.
  Rational,
  String,
  Tuple,
  Record,
  Entity,
  List,
  Union,
  Function,
};

struct TypeNode;
/// Equal types are the same object.
using Type = const TypeNode*;

struct TypeNode {
  Kind kind = Kind::None;
  std::size_t id = 0;
  /// Of a primitive, an entity or a concept.
  std::string name;
  /// The fields, the element, the members of a union, or the parameters and then the result.
  std::vector<Type> parts;
  /// One for each field. Those of a tuple are its positions.
  std::vector<std::string> labels;
  /// Of an entity: how deeply its simplest value nests, if it has a value.
  std::optional<std::size_t> depth;
  /// Of an integer type.
  Range range;
  /// Keeps a union apart from the one with the same members. What it means is up to the language.
  bool marked = false;

  bool is(Kind other) const { return kind == other; }
  bool isInteger() const { return kind == Kind::Integer; }
  bool isFractional() const { return kind >= Kind::Float && kind <= Kind::Rational; }
  bool isNumber() const { return isInteger() || isFractional(); }
  bool hasFields() const { return kind >= Kind::Tuple && kind <= Kind::Entity; }
  /// The type of `error`, which has no value.
  bool isNever() const { return kind == Kind::Union && parts.empty(); }
  Type element() const { return parts.front(); }
  Type result() const { return parts.back(); }
  std::optional<std::size_t> positionOf(const std::string& label) const;
};

/// Owns types, and shares equal ones.
class Types {
 public:
  Types() = default;
  Types(const Types&) = delete;
  Types& operator=(const Types&) = delete;

  /// A type with no parts, which differs from all others. The members of a union are in the order
  /// in which they were made.
  Type newPrimitive(Kind kind, std::string name, Range range = {});
  Type withId(std::size_t id) const { return &nodes_.at(id); }
  Type tuple(std::vector<Type> parts);
  Type record(const std::map<std::string, Type>& fields);
  Type list(Type element);
  Type function(std::vector<Type> parameters, Type result);
  /// `name` is kept for messages, unless the union has one.
  Type unionOf(const std::vector<Type>& types, const std::string& name = "");
  /// The union of `members`, which are in order, with its mark set.
  Type markedUnion(std::vector<Type> members);
  /// A type of the same kind and labels as `type`, which is no entity.
  Type withParts(Type type, std::vector<Type> parts);
  /// The caller gives it its fields.
  TypeNode* newEntity(std::string name);

  auto begin() const { return nodes_.begin(); }
  auto end() const { return nodes_.end(); }

 private:
  TypeNode* share(TypeNode node);

  std::deque<TypeNode> nodes_;
  std::map<std::tuple<Kind, std::vector<Type>, std::vector<std::string>, bool>, TypeNode*> shared_;
};

/// Those of a union, or else the type itself.
std::vector<Type> membersOf(Type type);
bool hasMember(Type type, Type member);
/// How deeply the simplest value nests, if there is a value.
std::optional<std::size_t> depthOf(Type type);

/// The member of `type` that has the least deeply nested value.
Type simplestMember(Type type);
verifier::Rounding roundingOf(Type number);

/// For messages, and for the names of functions in the logic.
std::string nameOf(Type type);

}  // namespace cinch::bosque
