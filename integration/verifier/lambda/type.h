// The types of a higher-order program with effects. They have no variables.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace cinch::lambda {

struct TypeNode;
/// Equal types are the same object.
using Type = const TypeNode*;
using Types = std::vector<Type>;

enum class Kind : std::uint8_t {
  Int,
  Bool,
  Char,
  Float,
  String,
  Data,  ///< A tuple, a record or a variant. It never changes: a mutable field is a cell.
  Cell,
  Array,
  Function,
};

struct Constructor {
  /// Empty for a tuple or a record.
  std::string name;
  Types fields;
  /// One for each field of a record.
  std::vector<std::string> labels;
};

struct TypeNode {
  Kind kind = Kind::Int;
  /// As the user would write it.
  std::string name;
  /// What a cell or an array holds; or the parameter, and then the result.
  Types parts;
  std::vector<Constructor> constructors;
  /// Whether it is data that can be reached from its own fields.
  bool recursive = false;
  /// If its values cannot be written by their parts: what the language makes them with.
  std::string maker;

  bool is(Kind other) const { return kind == other; }
  bool isPlain() const { return kind < Kind::Data; }
  bool isMutable() const { return kind == Kind::Cell || kind == Kind::Array; }
  /// Whether a value is just its fields, side by side.
  bool isProduct() const { return constructors.size() == 1 && !recursive; }
  bool isEnumeration() const;
  Type element() const { return parts.front(); }
  Type result() const { return parts.back(); }
  /// Its parts, and the fields of all its constructors.
  Types components() const;
};

/// `roots`, and all the types that they are made of.
Types reachableFrom(const Types& roots);
/// Whether `type`, or one that it is made of, is of one of these kinds.
bool involves(Type type, std::initializer_list<Kind> kinds);
inline bool isInert(Type type) {
  return !involves(type, {Kind::Cell, Kind::Function});
}
/// The type of a function once it has `count` arguments.
Type resultAfter(Type function, std::size_t count);

}  // namespace cinch::lambda
