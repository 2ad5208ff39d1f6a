// The types of the core. They have no variables.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "integration/verifier/ir/numbers.h"

namespace cinch::verifier {

struct Function;
struct TypeNode;
/// Equal types are the same object.
using Type = const TypeNode*;
using Types = std::vector<Type>;

enum class Kind : std::uint8_t {
  Int,
  Bool,
  Char,
  Float,  ///< IEEE 754 doubles, with their infinities and `nan`.
  String,
  Fraction,  ///< An exact one. Each operation rounds its result as the type says.
  Data,      ///< A tuple, a record or a variant. It never changes: a mutable field is a cell.
  List,      ///< A sequence that never changes.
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
  /// If not null, a test of the fields, which each value passes.
  const Function* invariant = nullptr;
  /// Whether only the base of the type has it.
  bool excluded = false;
};

struct TypeNode {
  Kind kind = Kind::Int;
  /// As the user would write it.
  std::string name;
  /// What a list, a cell or an array holds; or the parameter, and then the result.
  Types parts;
  std::vector<Constructor> constructors;
  /// Whether it is data that can be reached from its own fields.
  bool recursive = false;
  /// If its values cannot be written by their parts: what the language makes them with.
  std::string maker;
  /// Of an integer; or of the length of a list.
  Range range;
  Rounding rounding = Rounding::None;
  /// Of a string: whether its characters are the code points of UTF-8, and not its bytes.
  bool unicode = false;
  /// Of data, if not null: the same type for all whose values are laid out alike, so that one can
  /// be taken for another. They may differ in the ranges of fields, and in what they exclude.
  Type base = nullptr;

  bool is(Kind other) const { return kind == other; }
  bool isPlain() const { return kind < Kind::Data; }
  bool isMutable() const { return kind == Kind::Cell || kind == Kind::Array; }
  /// Whether a value is just its fields, side by side.
  bool isProduct() const { return constructors.size() == 1 && !recursive; }
  bool isEnumeration() const;
  bool isNumber() const { return kind == Kind::Int || kind == Kind::Fraction; }
  /// Whether it is a `List`, or data that is built like one.
  bool isList() const {
    return kind == Kind::List || (constructors.size() == 2 && constructors[1].name == "::");
  }
  Type element() const { return kind == Kind::Data ? constructors[1].fields[0] : parts.front(); }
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

}  // namespace cinch::verifier
