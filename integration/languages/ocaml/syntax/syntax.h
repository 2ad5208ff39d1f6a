// OCaml as it is written, with room for what typing finds out.
#pragma once

#include <optional>

#include "integration/verifier/ir/program.h"

namespace cinch::ocaml {

struct Binder;
struct Declaration;
struct Ty;

/// Such as `List.map`.
struct Name {
  std::string last;
  std::vector<std::string> modules;
  std::size_t offset = 0;

  std::string text() const {
    std::string whole;
    for (const std::string& module : modules) whole += module + ".";
    return whole + last;
  }
};

struct Literal {
  verifier::Kind kind = verifier::Kind::Int;
  /// It has no type yet.
  verifier::Datum value;
};

struct TypeSyntax {
  enum class Form : std::uint8_t { Any, Variable, Named, Tuple, Arrow };

  Form form = Form::Any;
  Name name;
  std::vector<TypeSyntax> parts;
};

struct Pattern {
  enum class Form : std::uint8_t {
    Any,
    Variable,  ///< With one part, it is an `as`.
    Constant,  ///< With two literals, it is a range.
    Tuple,
    Constructor,  ///< Typing gives it one part for each field.
    Record,       ///< Likewise.
    Array,
    Either,
    Annotated,
  };

  Form form = Form::Any;
  std::size_t offset = 0;
  Name name;
  std::vector<Pattern> parts;
  std::vector<Name> labels;
  std::vector<Literal> literals;
  std::optional<TypeSyntax> annotation;
  // From typing.
  const Binder* binder = nullptr;
  std::size_t constructor = 0;

  bool is(Form other) const { return form == other; }
};

struct Case;
struct Definition;

/// What one `let` binds. Each binding is a definition, but for the functions of a `let rec`, which
/// are together the last.
struct Bindings {
  bool recursive = false;
  std::vector<Definition> definitions;
};

struct Expr {
  enum class Form : std::uint8_t {
    Constant,
    Variable,
    Apply,
    Function,
    Let,
    If,
    Match,  ///< With no cases but handlers, it is a `try`.
    Tuple,
    Constructor,  ///< Typing gives it one part for each field.
    Record,       ///< One part for each label, and then what it is a copy of, if anything.
    Field,
    SetField,
    Array,
    Sequence,
    While,
    For,  ///< Its name is `to` or `downto`, and its one case has the counter and the body.
    Assert,
    Annotated,
    Open,
  };

  Form form = Form::Tuple;
  std::size_t offset = 0;
  Name name;
  std::vector<Expr> parts;
  std::vector<Case> cases;
  std::vector<Case> handlers;
  std::vector<Name> labels;
  Bindings bindings;
  std::optional<Literal> literal;
  std::optional<TypeSyntax> annotation;
  // From typing.
  Ty* type = nullptr;
  const Binder* binder = nullptr;
  /// Of a variable from a `let`, outside its own recursion; and a type for each of its generics.
  const Definition* definition = nullptr;
  std::vector<Ty*> instance;
  /// That of a constructor or a field; or that of each label.
  std::vector<std::size_t> positions;

  bool is(Form other) const { return form == other; }
  const Expr& operator[](std::size_t index) const { return parts[index]; }
  const Expr& bare() const {
    return is(Form::Annotated) || is(Form::Open) ? parts[0].bare() : *this;
  }
};

struct Case {
  Pattern pattern;
  std::optional<Expr> guard;
  Expr body;
};

struct Definition {
  /// Each has a pattern and, as its body, the value.
  std::vector<Case> bindings;
  bool recursive = false;
  // From typing.
  std::vector<Ty*> generics;
  std::vector<const Binder*> binders;
  bool inPrelude = false;
  /// Whether it may be evaluated any number of times, for it has no effect.
  bool isValue = true;
  /// Whether it, or what it calls in the prelude, can raise or overflow.
  bool hasPlaces = false;
};

/// A constructor, or a field with its one type.
struct MemberSyntax {
  Name name;
  std::vector<TypeSyntax> types;
  bool isMutable = false;
};

struct TypeDefinition {
  Name name;
  std::vector<Name> parameters;
  std::optional<TypeSyntax> alias;
  bool isRecord = false;
  std::vector<MemberSyntax> members;
};

struct Item {
  enum class Form : std::uint8_t {
    Let,  ///< Also an expression, as `let _ =`.
    Types,
    Exception,
    External,
    Module,
    Alias,
    Open,
    Include,
  };

  Form form = Form::Let;
  /// Of a module; of an exception or an external, with its types.
  MemberSyntax member;
  /// The module that it opens or stands for, or the name of a primitive.
  Name other;
  Bindings bindings;
  std::vector<TypeDefinition> types;
  /// Whether `types` may mention themselves.
  bool recursive = true;
  std::vector<Item> items;
};

/// An expression to run after a program, and the unknown inputs in order.
struct Call {
  Expr expression;
  std::vector<Expr> inputs;
};

/// Calls `action` on each expression that stands directly in `expression`.
template <class Action>
void forEachPart(const Expr& expression, const Action& action) {
  const auto inCases = [&](const std::vector<Case>& cases) {
    for (const Case& branch : cases) {
      if (branch.guard) action(*branch.guard);
      action(branch.body);
    }
  };
  for (const Definition& definition : expression.bindings.definitions) inCases(definition.bindings);
  for (const Expr& part : expression.parts) action(part);
  inCases(expression.cases);
  inCases(expression.handlers);
}

inline Expr expressionOf(Expr::Form form, std::size_t offset, std::vector<Expr> parts = {}) {
  return {form, offset, {}, std::move(parts)};
}

using verifier::listOf;

inline Expr variableOf(Name name) {
  return {Expr::Form::Variable, name.offset, std::move(name)};
}

inline Expr functionOf(Pattern parameter, Expr body) {
  Expr function = expressionOf(Expr::Form::Function, parameter.offset);
  function.cases.push_back({std::move(parameter), std::nullopt, std::move(body)});
  return function;
}

}  // namespace cinch::ocaml
