// A Dafny program, as far as a proof needs it.
#pragma once

#include <memory>
#include <optional>

#include "integration/formats/text/source.h"
#include "integration/hosts/dafny/program/expr.h"
#include "rewrite/term.h"

namespace cinch::dafny {

struct Span {
  Position from{};
  /// Just past the end.
  Position to{};
};

struct Name {
  std::string text;
  std::string module;
  /// The class or type that it is a member of, if any.
  std::string owner;
};

struct Field {
  /// Empty if a constructor gives it none.
  std::string name;
  Type type = nullptr;
  bool isMutable = false;
};

struct Constructor {
  std::string name;
  std::vector<Field> fields;
};

struct TypeDeclaration {
  Name name;
  Types parameters;
  /// Of a type parameter: such as `(==)`.
  std::string traits;
  std::vector<Constructor> constructors;
  bool isTuple = false;
  /// Its values have no model.
  bool isCodata = false;
  /// Of a class or a trait.
  std::vector<Field> fields;
  bool isTrait = false;
  /// Of a subset type or a newtype: those values of `basis` that meet `constraint`, if there is
  /// one.
  Type basis = nullptr;
  Expr variable;
  Expr constraint;
  bool isSubset = false;
};

struct Clause {
  Expr formula;
  Span span;
};

/// A place at which lines of proof may be put.
struct Site {
  enum class Kind : std::uint8_t { BeforeStatement, BlockEnd, CaseEnd, BeforeExpression, LoopHead };

  Kind kind = Kind::BeforeStatement;
  /// Of the statement, of the closing brace, or of the body of the loop.
  Position at{};
  /// Where the block, the case or the loop starts.
  Position start{};
  /// The variables that can be named there, the innermost last.
  Exprs scope;
};

struct Statement;
using Statements = std::vector<Statement>;

struct Loop {
  const Site* site = nullptr;
  /// The variables in scope, and both heaps.
  Exprs state;
  /// Null for a free choice.
  Expr guard;
  std::vector<Clause> invariants;
  std::optional<Position> firstInvariant;
  /// What a `for` loop keeps by itself.
  Exprs given;
  /// Empty if it need not end.
  std::optional<Exprs> decreases;
  bool decreasesIsInferred = false;
  std::optional<Exprs> modifies;
  /// The variables that it may change, the heap among them.
  Exprs targets;
  /// The counter of a `for` loop, and its last value as the text has it.
  Exprs range;
};

struct Statement {
  enum class Kind : std::uint8_t {
    Mark,    ///< Of a `site`.
    Assign,  ///< All `targets` get their `values` at once.
    Choose,  ///< They get any values for which `formula` holds.
    Assume,
    Check,  ///< `text` says what it checks.
    Store,  ///< `targets[0]`, a `Read`, gets `values[0]`.
    New,    ///< `targets[0]` gets an object, or an array with `values` for its lengths.
    Call,   ///< `formula` is the call.
    If,     ///< A null `formula` is a free choice.
    While,  ///< `otherwise` is what follows each turn.
    Block,
    Break,  ///< Out of the statement with the same `label`.
    Continue,
    Return,
    Aside,    ///< A proof whose facts are then forgotten.
    Unknown,  ///< It has no model. It may change the heap and `targets`.
  };

  Kind kind = Kind::Block;
  Exprs targets;
  Exprs values;
  Expr formula;
  Statements body;
  Statements otherwise;
  Span span;
  std::string text;
  int label = -1;
  const Site* site = nullptr;
  std::shared_ptr<Loop> loop;

  bool is(Kind other) const { return kind == other; }
};

/// A function, a constant, a method or a lemma.
struct Callable {
  enum class Kind : std::uint8_t { Function, Constant, Method, Constructor, Lemma, SpecialLemma };

  Kind kind = Kind::Function;
  Name name;
  /// Empty for one of a library.
  std::string file;
  Span span;
  Types typeParameters;
  /// The operands of a call: the heap if a function reads it, `this` if there is one, and the rest.
  Exprs parameters;
  bool readsHeap = false;
  Expr receiver;
  /// A function has one.
  Exprs results;
  std::vector<Clause> preconditions;
  std::vector<Clause> postconditions;
  Exprs decreases;
  bool decreasesIsInferred = true;
  /// What it reads or modifies: objects, and collections of them.
  Exprs frame;
  /// Of a function. Null if it has none, or none with a model.
  Expr value;
  bool isOpaque = false;
  bool isRecursive = false;
  /// Whether an expression in it has an `assume` or a call of a lemma, of which no run takes note.
  bool assumes = false;
  std::optional<Statements> body;

  bool is(Kind other) const { return kind == other; }
  bool isFunction() const { return is(Kind::Function) || is(Kind::Constant); }
  /// It writes to the heap, or may give back what it has put there.
  bool changesHeap() const {
    const auto isObject = [](Expr result) { return result.type()->isReference(); };
    return is(Kind::Constructor) ||
           (is(Kind::Method) && (!frame.empty() || std::ranges::any_of(results, isObject)));
  }
  /// Those that a call spells out between its brackets.
  Exprs ownParameters() const {
    return {parameters.begin() + (readsHeap ? 1 : 0) + (receiver ? 1 : 0), parameters.end()};
  }
};

struct Import {
  std::string into;
  std::string name;
  std::string module;
  bool opened = false;
};

struct Program {
  Bank bank;
  std::deque<TypeDeclaration> types;
  /// In the order of the text, those of the source files first.
  std::deque<Callable> callables;
  std::deque<Site> sites;
  std::vector<Import> imports;
  /// The files that Dafny was given, and all that it has read.
  std::vector<std::string> roots;
  std::vector<std::string> files;
};

/// Takes the parameters of its declaration to its arguments.
inline Replacement typesOf(Type type) {
  Replacement instance;
  for (std::size_t i = 0; i < type->arguments.size(); ++i)
    instance.types[type->declaration->parameters.at(i)] = type->arguments[i];
  return instance;
}

/// Calls `action` on each statement, and on those within it.
inline void forEach(const Statements& statements,
                    const std::function<void(const Statement&)>& action) {
  for (const Statement& statement : statements) {
    action(statement);
    forEach(statement.body, action);
    forEach(statement.otherwise, action);
  }
}

}  // namespace cinch::dafny
