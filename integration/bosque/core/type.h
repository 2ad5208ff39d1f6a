// The types of the checked language. The world is closed, so a concept is the union of its
// entities.
#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

namespace cinch::bosque {

/// A value that several members of a union could hold goes to the first, in this order.
enum class Kind : std::uint8_t {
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
  /// Of an entity or a concept.
  std::string name;
  /// The fields, the element, the members of a union, or the parameters and then the result.
  std::vector<Type> parts;
  /// One for each field. Those of a tuple are its positions.
  std::vector<std::string> labels;
  /// Of an entity: how deeply its simplest value nests, if it has a value.
  std::optional<std::size_t> depth;
  /// Of a union: it is the result of a search, and may be used as what was searched for.
  bool searched = false;

  bool is(Kind other) const { return kind == other; }
  bool isInteger() const { return kind >= Kind::Whole && kind <= Kind::BigInt; }
  bool isFractional() const { return kind >= Kind::Fraction && kind <= Kind::Rational; }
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
  Types();
  Types(const Types&) = delete;
  Types& operator=(const Types&) = delete;

  Type primitive(Kind kind) const { return &nodes_[static_cast<std::size_t>(kind)]; }
  Type tuple(std::vector<Type> parts);
  Type record(const std::map<std::string, Type>& fields);
  Type list(Type element);
  Type function(std::vector<Type> parameters, Type result);
  /// `name` is kept for messages, unless the union has one.
  Type unionOf(const std::vector<Type>& types, const std::string& name = "");
  /// `type | None`, marked as `searched`.
  Type searchResult(Type type);
  /// A type of the same kind and labels as `type`, which is no entity.
  Type withParts(Type type, std::vector<Type> parts);
  /// The caller gives it its fields.
  TypeNode* newEntity(std::string name);

  /// The least type to which both widen.
  Type join(Type a, Type b);

  auto begin() const { return nodes_.begin(); }
  auto end() const { return nodes_.end(); }

 private:
  TypeNode* share(TypeNode node);
  Type joinMembers(Type a, Type b);

  std::deque<TypeNode> nodes_;
  std::map<std::tuple<Kind, std::vector<Type>, std::vector<std::string>, bool>, TypeNode*> shared_;
};

/// Those of a union, or else the type itself.
std::vector<Type> membersOf(Type type);
bool hasMember(Type type, Type member);
/// The member of `target` that takes the values of `member`, or null.
Type memberFor(Type member, Type target);
/// Whether each value of `from` can stand where `to` is expected.
bool widens(Type from, Type to);

/// How deeply the simplest value nests, if there is a value.
std::optional<std::size_t> depthOf(Type type);

/// The values of an integer type.
struct Range {
  std::optional<mpz_class> least;
  std::optional<mpz_class> most;

  bool holds(const mpz_class& number) const {
    return (!least || *least <= number) && (!most || number <= *most);
  }
  bool holds(const Range& other) const;
};
const Range& rangeOf(Kind kind);

std::string nameOf(Type type);

}  // namespace cinch::bosque
