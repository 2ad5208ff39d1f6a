// The types, symbols and variables that Lean has declared, each with what stands for it in the
// prover.
//
// `Nat` and `Int` are both integers there, and `Bool` and `Prop` both truth values. So a theorem of
// the prover may say more than its text in Lean does, which is harmless: Lean checks that text.
#pragma once

#include "integration/hosts/lean/theory/channel.h"
#include "rewrite/definition.h"

namespace cinch::lean {

/// Something that has no counterpart on the other side.
struct Untranslatable : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct Type;

/// An argument of a constructor or of a rule, as `cases` lists them.
struct Binder {
  std::string name;
  bool isExplicit = true;
  /// Null for a proof, a type or an instance.
  const Type* type = nullptr;
  // Of a rule: one of its variables, or a premise.
  Term term;
  bool isProof = false;
  bool isRecursive = false;
};

/// A constructor, or a rule of an inductive predicate.
struct Alternative {
  /// How `cases` names it, and how a term does.
  std::string tag;
  std::string reference;
  std::vector<Binder> binders;
};

struct Type {
  /// Of its constant; `->` for a function; empty for a type variable.
  std::string name;
  std::string text;
  std::vector<const Type*> parts;
  std::vector<Alternative> constructors;
  Sort sort = nullptr;
  /// Of characters and strings: the text of each numbered element.
  std::vector<std::string> literals;

  bool isNat() const { return name == "Nat"; }
  bool isProp() const { return name == "Prop"; }
  /// Whether it hides how its values are stored, as strings and hash maps do.
  bool isSealed() const { return sort->kind == SortKind::Declared && !name.empty(); }
};

/// A constant of Lean's, at fixed types and instances.
struct Constant {
  enum class Kind : std::uint8_t { Function, Method, Field, Constructor, Predicate, Opaque };

  std::size_t number = 0;
  Kind kind = Kind::Opaque;
  std::string name;
  /// How the user's file can name it.
  std::string reference;
  bool library = false;
  /// Whether it is particular to a type that hides how it is stored, as `String.push` is.
  bool sealed = false;
  /// A call, with `cinchHole0_` and so on for its arguments.
  std::string pattern;
  std::vector<const Type*> parameters;
  const Type* result = nullptr;
  /// Null until a term calls it, and for ever if the prover has an operator for it.
  const Symbol* symbol = nullptr;
  /// What to give `simp` or `grind`, so that they know its definition.
  std::vector<std::string> hints;
  /// Whether `simp` may have those. It would unfold a recursion with no patterns for ever.
  bool suitsSimp = true;
  /// Whether it is a method that is defined as what its instance says.
  bool byInstance = false;
  // Of an inductive predicate: its rules, and how many of its arguments are the same in them all.
  std::vector<Alternative> rules;
  std::size_t fixedArguments = 0;
};

class Vocabulary {
 public:
  explicit Vocabulary(TermBank& bank) : bank_(bank) {}

  /// Sends a request, takes in the declarations that come with the answer, and returns that. It is
  /// null if Lean has none, or needs longer than `milliseconds`.
  Json ask(Json request, int milliseconds = kUsualMilliseconds);

  TermBank& bank() const { return bank_; }
  Type& type(const Json& number) { return types_.at(number.get<std::size_t>()); }
  Constant& constant(const Json& number) { return constants_.at(number.get<std::size_t>()); }
  Term variable(const Json& number) const { return variables_.at(number.get<std::size_t>()); }

  /// Makes a function of the prover that is written as `constant` is.
  const Symbol* newFunctionFor(const Constant& constant);
  /// Null for what the prover has made itself.
  const Constant* constantOf(const Symbol* symbol) const;
  const Type* declaredTypeOf(Term variable) const;
  /// The type that a term of `sort` has, if nothing else tells. Null if Lean has shown none.
  const Type* usualTypeOf(Sort sort) const;
  const Type& nat() const { return nat_; }
  const Type& integer() const { return integer_; }
  const Type& prop() const { return prop_; }

 private:
  static constexpr int kUsualMilliseconds = 5000;

  void declareTypes(const Json& declarations);
  void addConstructors(const Json& declaration, std::vector<SortNode*>& datatypes);
  void declareConstant(const Json& declaration);
  Sort sortOf(Type& type, std::size_t number);

  TermBank& bank_;
  std::map<std::size_t, Type> types_;
  std::map<std::size_t, Constant> constants_;
  std::map<std::size_t, Term> variables_;
  std::map<Sort, SortNode*> unsealed_;
  SymbolMap<const Constant*> bySymbol_;
  TermMap<const Type*> variableTypes_;
  Type nat_{.name = "Nat", .text = "Nat", .sort = bank_.intSort()};
  Type integer_{.name = "Int", .text = "Int", .sort = bank_.intSort()};
  Type prop_{.name = "Prop", .text = "Prop", .sort = bank_.boolSort()};
};

}  // namespace cinch::lean
