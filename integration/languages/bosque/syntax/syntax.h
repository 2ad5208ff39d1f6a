// A BosqueIR program as it is written. docs/bosque.md gives the grammar.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace cinch::bosque {

/// Each comment lists the parts.
enum class Form : std::uint8_t {
  Absent,  ///< An optional part that is left out.
  // Types.
  TypeName,  ///< arguments
  TupleType,
  RecordType,
  OptionalEntry,  ///< type
  UnionType,
  IntersectionType,
  FunctionType,  ///< parameters, result
  // Expressions, and patterns of the same shape.
  Number,
  String,
  Name,
  Error,
  Unary,
  Binary,
  IsType,  ///< value, type
  As,      ///< value, type
  If,      ///< condition, then, else
  Let,     ///< pattern, value, body
  Switch,  ///< subject, cases
  Case,    ///< pattern, guard, body
  Typed,   ///< A name that is being bound: type
  Lambda,  ///< parameters, result type, body
  Tuple,
  Record,
  Construct,  ///< type, fields
  Static,     ///< type, arguments
  Call,       ///< arguments
  Method,     ///< receiver, type argument, arguments
  Member,     ///< value
  Project,    ///< value, names; the text is the opening bracket
  Update,     ///< value, new fields
};

struct Syntax {
  Form form = Form::Absent;
  std::size_t offset = 0;
  /// A name, an operator or a literal.
  std::string text;
  std::vector<Syntax> parts;
  /// Where it stands as a named field.
  std::string label;
  std::size_t depth = 1;

  bool is(Form other) const { return form == other; }
  bool present() const { return form != Form::Absent; }
  const Syntax& operator[](std::size_t index) const { return parts[index]; }
};

struct Clause {
  /// Of its keyword.
  std::size_t offset = 0;
  Syntax condition;
};

/// A function, or a constant.
struct FunctionSyntax {
  std::string name;
  std::size_t offset = 0;
  bool constant = false;
  bool entryPoint = false;
  std::vector<Syntax> parameters;
  Syntax result;
  std::vector<Clause> preconditions;
  std::vector<Clause> postconditions;
  Syntax body;
};

struct TypeSyntax {
  enum class Kind : std::uint8_t { Entity, Concept, Alias };

  Kind kind = Kind::Entity;
  std::string name;
  std::size_t offset = 0;
  /// What it provides, or the one type that an alias stands for.
  std::vector<Syntax> bases;
  std::vector<Syntax> fields;
  std::vector<Clause> invariants;
};

struct ProgramSyntax {
  std::vector<TypeSyntax> types;
  std::vector<FunctionSyntax> functions;
};

/// `f(1) with List<Int>::havoc(0) = List<Int>@{2}`
struct InvocationSyntax {
  Syntax call;
  /// Each has the two sides as its parts.
  std::vector<Syntax> choices;
};

}  // namespace cinch::bosque
