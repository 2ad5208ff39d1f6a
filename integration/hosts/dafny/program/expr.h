// Dafny's types and expressions. Both are shared, so equality is a comparison of handles.
//
// An expression says what Dafny's says, with three changes. The heap is a value, held by two
// variables: `a[i]` is `Index(Read(heap, a), i)`, and `old` puts the other variable in. A `match`
// is a chain of tests, and a `var` is substituted. An operator is overloaded as in Dafny, so `Add`
// also joins sequences and sets.
#pragma once

#include <gmpxx.h>

#include <deque>
#include <functional>
#include <map>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

namespace cinch::dafny {

class Bank;
struct Callable;
struct TypeDeclaration;
struct TypeNode;
using Type = const TypeNode*;
using Types = std::vector<Type>;

enum class Kind : std::uint8_t {
  Bool,
  Int,
  Char,
  Real,
  Bits,
  Seq,
  Set,
  Multiset,
  Map,
  Data,
  Array,
  Object,
  Arrow,      ///< The result is its last argument.
  Parameter,  ///< A type variable.
  Unknown,    ///< It has no model.
  Heap,
};

struct TypeNode {
  Kind kind = Kind::Unknown;
  Types arguments;
  const TypeDeclaration* declaration = nullptr;
  /// The bits of a bit-vector, or the dimensions of an array.
  std::size_t width = 0;
  /// Of one that has no declaration and no model.
  std::string text;
  /// Without the constraints of subset types, in its arguments too. An expression has such a type.
  Type plain = nullptr;
  Bank* bank = nullptr;
  std::size_t id = 0;

  bool is(Kind other) const { return kind == other; }
  bool isInteger() const { return is(Kind::Int) || is(Kind::Char); }
  bool isNumber() const { return isInteger() || is(Kind::Real); }
  bool isOrdered() const { return isNumber() || is(Kind::Bits); }
  bool isCollection() const { return kind >= Kind::Seq && kind <= Kind::Map; }
  bool isReference() const { return is(Kind::Array) || is(Kind::Object); }
  Type element() const { return arguments.front(); }
};

enum class Op : std::uint8_t {
  Variable,
  Number,  ///< Also a truth value, a character, and `null`.
  Not,
  And,
  Or,
  Implies,
  Ite,
  Equal,
  Less,
  AtMost,
  Add,
  Subtract,
  Multiply,
  Divide,
  Modulo,
  Bitwise,  ///< `name` is its sign.
  Convert,
  Floor,
  Size,
  Index,
  Update,
  Take,
  Drop,
  Display,  ///< Of a map: a key, its value, the next key, and so on.
  In,
  Disjoint,
  Keys,
  Values,
  MultisetOf,
  Create,  ///< `seq(n, f)`
  Construct,
  Is,
  Field,  ///< Of a datatype, or a constant one of an object.
  Call,
  Apply,
  Requires,  ///< `f.requires(x)`
  Lambda,    ///< This and the next three have a range and a term.
  SetOf,
  MapOf,
  Choose,  ///< `var x :| range; term`
  Forall,
  Exists,
  Read,  ///< A field of an object, or with no `name` the contents of an array as a sequence.
  Length,
  Allocated,
  Later,     ///< That the second heap has all the objects of the first.
  Same,      ///< An equation that Dafny does not compare by elements.
  Revealed,  ///< That the body of an opaque function is in sight.
  Unknown,   ///< It has no model. `name` is its text.
};

struct Node;

class Expr {
 public:
  Expr() = default;
  explicit Expr(const Node* node) : node_(node) {}

  explicit operator bool() const { return node_ != nullptr; }
  bool operator==(const Expr& other) const = default;
  /// By age.
  bool operator<(const Expr& other) const;
  const Node* operator->() const { return node_; }
  const Node& operator*() const { return *node_; }
  Expr operator[](std::size_t index) const;

  bool is(Op op) const;
  bool isAny(std::same_as<Op> auto... ops) const { return (is(ops) || ...); }
  bool has(Kind kind) const { return type()->is(kind); }
  bool isTrue() const;
  bool isFalse() const;
  Type type() const;
  Bank& bank() const;

 private:
  const Node* node_ = nullptr;
};

using Exprs = std::vector<Expr>;

struct Node {
  Op op = Op::Unknown;
  Type type = nullptr;
  Exprs operands;
  Exprs bound;
  std::string name;
  /// Of a constructor, or of a dimension.
  std::size_t index = 0;
  const Callable* callee = nullptr;
  Types typeArguments;
  /// The type of a variable, or the target of a conversion, with its constraints.
  Type declared = nullptr;
  mpq_class number;

  // The bank fills these in.
  Bank* bank = nullptr;
  std::size_t id = 0;
  /// As a tree. It saturates.
  std::size_t size = 1;
  /// Its free variables, oldest first.
  Exprs free;
};

inline bool Expr::operator<(const Expr& other) const {
  return node_->id < other->id;
}
inline Expr Expr::operator[](std::size_t index) const {
  return node_->operands[index];
}
inline bool Expr::is(Op op) const {
  return node_->op == op;
}
inline bool Expr::isTrue() const {
  return is(Op::Number) && has(Kind::Bool) && node_->number != 0;
}
inline bool Expr::isFalse() const {
  return is(Op::Number) && has(Kind::Bool) && node_->number == 0;
}
inline Type Expr::type() const {
  return node_->type;
}
inline Bank& Expr::bank() const {
  return *node_->bank;
}

/// Makes and owns types and expressions. It belongs to one thread at a time.
class Bank {
 public:
  Bank();
  Bank(const Bank&) = delete;
  Bank& operator=(const Bank&) = delete;

  Type type(TypeNode node);
  Type type(Kind kind, const Types& arguments = {}) { return type({kind, arguments}); }
  Expr make(Node node);
  Expr make(Op op, Type result, Exprs operands) { return make({op, result, std::move(operands)}); }

  /// One like no other.
  Expr variable(const std::string& name, Type declared);
  /// The same one for the same arguments.
  Expr standardVariable(const std::string& name, Type declared);
  /// What `variable` becomes in an instance of a generic declaration.
  Expr retyped(Expr variable, Type declared);
  std::size_t variableCount() const { return variables_; }

  Expr number(const mpq_class& value, Type of = nullptr);
  Expr truth(bool value) { return number(value ? 1 : 0, boolean); }

  Type boolean = nullptr;
  Type integer = nullptr;
  Expr heap;
  /// The heap as it was when the method was called.
  Expr oldHeap;

 private:
  std::deque<TypeNode> types_;
  std::deque<Node> nodes_;
  std::unordered_map<std::string, Type> sharedTypes_;
  std::unordered_map<std::string, Expr> shared_;
  std::map<std::pair<std::string, std::size_t>, Expr> standard_;
  std::size_t variables_ = 0;
};

/// Replaces whole subexpressions and type variables, all at once. It captures no variable.
struct Replacement {
  Replacement() = default;
  Replacement(const Exprs& from, const Exprs& to);

  Expr operator()(Expr expr) const;
  Exprs operator()(const Exprs& exprs) const;
  Type operator()(Type type) const;

  std::map<Expr, Expr> values;
  std::map<Type, Type> types;
};

inline Expr replaced(Expr whole, Expr from, Expr to) {
  return Replacement({from}, {to})(whole);
}

/// `expr` with other operands.
Expr with(Expr expr, Exprs operands);
/// Applies `change` to each subexpression, innermost first.
Expr transformed(Expr expr, const std::function<Expr(Expr)>& change);
/// Calls `enter` once on each subexpression, outermost first, and goes on where it says true.
void visit(const Exprs& roots, const std::function<bool(Expr)>& enter);
Exprs partsWhere(const Exprs& roots, const std::function<bool(Expr)>& wanted);
bool hasPart(Expr whole, const std::function<bool(Expr)>& wanted);
bool mentions(Expr expr, Expr variable);
bool mentionsAny(Expr expr, const Exprs& variables);
/// Whether each of its free variables is among these.
bool isOver(Expr expr, const Exprs& variables);
Exprs joined(Exprs first, const Exprs& second);

}  // namespace cinch::dafny

template <>
struct std::hash<cinch::dafny::Expr> {
  std::size_t operator()(cinch::dafny::Expr expr) const { return expr->id; }
};
