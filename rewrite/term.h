// Sorts, symbols and shared terms.
//
// Terms are monomorphic and have no binders: a lambda or a quantifier is a symbol that owns its
// body and takes the terms it captures as arguments. So substitution cannot capture a variable,
// and two terms are equal exactly when their handles are.
#pragma once

#include <gmpxx.h>
#include <tsl/robin_map.h>
#include <tsl/robin_set.h>

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace cinch {

class TermBank;
struct Symbol;
struct SortNode;
using Sort = const SortNode*;

enum class SortKind : std::uint8_t {
  Bool,
  Int,
  Datatype,
  Function,   ///< `arguments` holds the domain and then the range.
  Array,      ///< `arguments` holds the index and the element.
  Declared,   ///< From `declare-sort`.
  Parameter,  ///< A sort variable of a conjecture.
  Theory,     ///< Known to the solver alone; `name` is its SMT-LIB text.
};

struct SortNode {
  TermBank* bank = nullptr;
  std::uint32_t id = 0;
  SortKind kind = SortKind::Bool;
  std::string name;
  std::vector<Sort> arguments;
  std::vector<const Symbol*> constructors;
  /// The datatypes that are mutually recursive with this one, itself included.
  std::vector<Sort> family;
  /// A constructor that leads to a finite value by the shortest way.
  const Symbol* base = nullptr;
  bool recursive = false;
  /// Set if the constructors are one constant, `base`, and this one successor.
  const Symbol* successor = nullptr;

  bool isBool() const { return kind == SortKind::Bool; }
  bool isInt() const { return kind == SortKind::Int; }
  bool isReal() const { return kind == SortKind::Theory && name == "Real"; }
  bool isDatatype() const { return kind == SortKind::Datatype; }
  bool isPeano() const { return successor != nullptr; }
  bool isNumeric() const { return isInt() || isPeano(); }
  /// Recursive data that is no number, such as a list or a tree.
  bool isContainer() const { return recursive && !isPeano(); }
  bool inFamily(Sort other) const;
};

enum class Op : std::uint8_t {
  Variable,
  Numeral,
  True,
  False,
  Not,
  And,
  Or,
  Equal,
  Ite,
  Add,
  Scale,     ///< A numeral times a term.
  Multiply,  ///< Any other product, of two factors.
  Divide,
  Modulo,
  AtMost,
  Constructor,
  Selector,
  Tester,
  Function,  ///< Declared or defined by the user.
  Size,      ///< How many recursive constructors of its own family a value holds.
  Closure,
  Apply,
  Forall,
  Skolem,  ///< A value at which a `Forall` fails, if it does.
  Select,
  Store,
  ConstantArray,
  Element,  ///< The value with a given number in a declared sort.
  Theory,   ///< An operator or literal that only the solver interprets.
};

/// A cheap handle on a shared term. A default-constructed handle is null.
class Term {
 public:
  struct Node {
    const Symbol* symbol;
    const Term* arguments;
    std::uint32_t arity;
    std::uint32_t id;
    std::uint32_t size;  ///< As a tree; saturates.
    std::uint32_t depth;
    std::uint32_t hash;
    Op op;
    bool ground;
    bool value;  ///< Built from constructors and literals alone.
    bool calls;  ///< Holds a function call, an application or a quantifier.
  };

  Term() = default;
  explicit Term(const Node* node) : node_(node) {}

  explicit operator bool() const { return node_ != nullptr; }
  bool operator==(const Term& other) const = default;
  /// Orders terms by age, so a term comes after its subterms.
  bool operator<(const Term& other) const { return id() < other.id(); }

  const Symbol* symbol() const { return node_->symbol; }
  Op op() const { return node_->op; }
  bool is(Op op) const { return node_->op == op; }
  bool isAny(std::same_as<Op> auto... ops) const { return (is(ops) || ...); }
  Sort sort() const;
  TermBank& bank() const;
  std::span<const Term> arguments() const { return {node_->arguments, node_->arity}; }
  std::size_t arity() const { return node_->arity; }
  Term operator[](std::size_t index) const { return node_->arguments[index]; }
  std::uint32_t id() const { return node_->id; }
  std::uint32_t size() const { return node_->size; }
  std::uint32_t depth() const { return node_->depth; }
  std::uint32_t hash() const { return node_->hash; }
  bool isGround() const { return node_->ground; }
  bool isValue() const { return node_->value; }
  bool hasCalls() const { return node_->calls; }
  const mpz_class& number() const;

 private:
  const Node* node_ = nullptr;
};

using Terms = std::vector<Term>;

/// One way for an inductive predicate to hold, for all values of `variables`: see predicates.h.
struct InductiveRule {
  std::string name;
  Terms variables;
  Terms premises;
  Term conclusion;
};

struct Symbol {
  TermBank* bank = nullptr;
  std::uint32_t id = 0;
  Op op = Op::Variable;
  std::string name;
  std::vector<Sort> domain;
  Sort range = nullptr;
  /// Whether a call must be printed with `as`, because its arguments do not fix its sort.
  bool ambiguous = false;

  mpz_class number;       ///< Of a numeral.
  std::size_t index = 0;  ///< Of a constructor, selector, Skolem function or element.

  /// The constructor of a selector or tester; a Skolem's `Forall`; a derivation's predicate.
  const Symbol* owner = nullptr;
  const Symbol* tester = nullptr;
  std::vector<const Symbol*> selectors;

  // A closure or quantifier. `body` is over `captured`, which stand for the arguments, and `bound`.
  Terms captured;
  Terms bound;
  std::vector<std::string> boundNames;
  Term body;
  std::vector<const Symbol*> skolems;

  // An inductive predicate.
  std::vector<InductiveRule> rules;
  const Symbol* derivation = nullptr;
};

inline Sort Term::sort() const {
  return node_->symbol->range;
}
inline TermBank& Term::bank() const {
  return *node_->symbol->bank;
}
inline const mpz_class& Term::number() const {
  return node_->symbol->number;
}

/// Hashes by content and not by address, so that a run can be repeated.
struct StableHash {
  std::size_t operator()(Term term) const { return term.hash(); }
  std::size_t operator()(const Symbol* symbol) const { return symbol->id; }
  std::size_t operator()(Sort sort) const { return sort->id; }
};

template <class Value>
using TermMap = tsl::robin_map<Term, Value, StableHash>;
using TermSet = tsl::robin_set<Term, StableHash>;
template <class Value>
using SymbolMap = tsl::robin_map<const Symbol*, Value, StableHash>;
using SymbolSet = tsl::robin_set<const Symbol*, StableHash>;
using Symbols = std::vector<const Symbol*>;

inline bool meets(const Symbols& symbols, const SymbolSet& set) {
  return std::ranges::any_of(symbols, [&](const Symbol* symbol) { return set.contains(symbol); });
}

/// Whether `range` holds `item`.
template <class Range, class Item>
bool holds(const Range& range, const Item& item) {
  for (const auto& element : range) {
    if (element == item) return true;
  }
  return false;
}

/// Appends `item` unless it is there, and says whether it did.
template <class Item>
bool addNew(std::vector<Item>& items, const Item& item) {
  if (holds(items, item)) return false;
  items.push_back(item);
  return true;
}

template <class Item, class Range>
void append(std::vector<Item>& items, const Range& more) {
  items.insert(items.end(), more.begin(), more.end());
}

template <class Item>
void eraseAt(std::vector<Item>& items, std::size_t position) {
  items.erase(items.begin() + static_cast<std::ptrdiff_t>(position));
}

inline bool SortNode::inFamily(Sort other) const {
  return holds(family, other);
}

}  // namespace cinch
