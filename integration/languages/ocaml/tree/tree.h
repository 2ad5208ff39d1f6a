// A typed program with no modules: each name stands for its binder, a functor has a copy for each
// application, and labels, defaults, formats and the like are written out.
#pragma once

#include "integration/formats/text/source.h"
#include "integration/languages/ocaml/tree/types.h"
#include "integration/verifier/ir/program.h"

namespace cinch::ocaml {

// The offsets of a call and of the library come after those of any program.
inline constexpr std::size_t kCallBase = 16 * kMaxInputBytes;
inline constexpr std::size_t kLibraryBase = 2 * kCallBase;

/// Where code comes from.
enum class Origin : std::uint8_t {
  Program,
  Prelude,
  /// The compiler's own source of its standard library.
  Standard,
};

/// The primitive of a function that has no model. It may do anything, and that is a place.
inline constexpr const char* kUnmodelled = "%unmodelled checked";

struct Definition;
/// They are evaluated in order.
using Block = std::vector<const Definition*>;

/// A variable of the program.
struct Binder {
  std::string name;
  std::size_t offset = 0;
  /// Null if only its context gives it one.
  Ty* type = nullptr;
  Origin origin = Origin::Program;
  /// If a `let` binds it: that, and the offset at which its binding ends.
  const Definition* definition = nullptr;
  std::size_t end = 0;
  /// A function of its first parameters.
  const Binder* precondition = nullptr;
  /// One of the user's externals has no primitive, unless it is the runtime's.
  bool external = false;
  std::string primitive;
  /// Zero if it is not known.
  std::size_t arity = 0;
  /// Of an external that names a primitive of the compiler: what that means, at various types.
  std::vector<const Binder*> meanings;

  const Binder& meaning() const { return meanings.empty() ? *this : *meanings[0]; }
  bool is(std::string_view preludeName) const {
    return origin == Origin::Prelude && name == preludeName;
  }
};

struct Literal {
  verifier::Kind kind = verifier::Kind::Int;
  /// It has no type yet.
  verifier::Datum value;
};

struct Pattern {
  enum class Form : std::uint8_t {
    Any,
    Variable,  ///< With one part, it is an `as`.
    Constant,  ///< With two literals, it is a range.
    Tuple,
    Constructor,
    Record,  ///< One part for each label.
    Array,
    Either,
    Unknown,  ///< It may match or not, and its parts may get any values.
  };

  Form form = Form::Any;
  std::size_t offset = 0;
  Ty* type = nullptr;
  std::vector<Pattern> parts;
  std::string name;
  std::vector<std::string> labels;
  std::vector<Literal> literals;
  Binder* binder = nullptr;
  /// The position of a constructor of an extensible type, whose name may not be its alone.
  std::optional<std::size_t> extension;

  bool is(Form other) const { return form == other; }
};

struct Case;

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
    Constructor,
    Record,  ///< One part for each label, and then what it is a copy of, if anything.
    Field,
    SetField,
    Array,
    Sequence,
    While,
    For,  ///< Its name is `to` or `downto`, and its one case has the counter and the body.
    Assert,
    Unreachable,
    // The outside gets the parts of these, and the value may be any.
    Exposure,
    Unknown,  ///< It runs code with no model, which its name describes.
  };

  Form form = Form::Tuple;
  std::size_t offset = 0;
  /// Null if its parts or its context decide that.
  Ty* type = nullptr;
  std::vector<Expr> parts;
  std::string name;
  std::vector<Case> cases;
  std::vector<Case> handlers;
  std::vector<std::string> labels;
  const Block* block = nullptr;
  std::optional<Literal> literal;
  const Binder* binder = nullptr;
  /// As in a pattern.
  std::optional<std::size_t> extension;
  /// Whether it is known not to fail: that some case matches, that an assertion holds, or that
  /// something unknown does not raise.
  bool isTotal = true;
  /// Of a variable: false if a signature hides that it is an external. Then `&&` takes both
  /// operands.
  bool showsExternal = true;

  bool is(Form other) const { return form == other; }
  const Expr& operator[](std::size_t index) const { return parts[index]; }
};

struct Case {
  Pattern pattern;
  std::optional<Expr> guard;
  Expr body;
};

/// One binding of a `let`, or all the functions of a `let rec`.
struct Definition {
  /// Each has a pattern and, as its body, the value.
  std::vector<Case> bindings;
  bool recursive = false;
  Origin origin = Origin::Program;
  /// Whether it stands in a structure.
  bool isMember = false;
  std::vector<Ty*> generics;
  std::vector<const Binder*> binders;
  /// Whether it may be evaluated any number of times, for it has no effect.
  bool isValue = true;
  /// What it may come to, also through the definitions that it names.
  struct Reach {
    bool places = false;
    bool writes = false;
    /// An exception that the program raises itself.
    bool raises = false;
    /// A question of the prelude about its first argument.
    bool asksPurity = false;

    void operator|=(const Reach& other) {
      *this = {places || other.places, writes || other.writes, raises || other.raises,
               asksPurity || other.asksPurity};
    }
  } reach;
  /// If set, it stands for these. They are read only as they come to be needed.
  const Block* nested = nullptr;

  bool isOwn() const { return origin == Origin::Program; }
};

/// An expression to run after a program, and the unknown inputs in order.
struct Call {
  Expr expression;
  std::vector<Expr> inputs;
};

/// A value that the outside can name.
struct Export {
  std::string name;
  /// A variable, at the type that the outside sees.
  Expr value;
  /// Whether an interface lists it.
  bool isDeclared = false;
  /// Whether it stands in a functor, which is taken on any argument.
  bool isInFunctor = false;
  /// Whether it stands in no inner module.
  bool isOfAUnit = false;
};

struct Interface {
  std::vector<Export> values;
  /// The functions that are named as properties, exported or not.
  std::vector<Export> properties;
  /// Values of these may pass either way, as those of an exception do.
  std::vector<Ty*> shared;
  /// Whether a pattern of the program tells types apart.
  bool hasGadts = false;
  /// Whether it has classes, so that it may hand out values of any type.
  bool hasClasses = false;
};

/// With no nested ones.
Block flattened(const Block& block);
/// Each once, in order.
std::vector<Binder*> bindersOf(const Pattern& pattern);
/// Null unless the pattern is just a variable.
const Binder* soleVariableOf(const Pattern& pattern);
/// What a `let` binds it to, unless that is through a pattern.
const Expr* valueOf(const Binder& binder);
/// A division that cannot fail.
bool isDivisionByALiteral(const Expr& application);
bool readsMemory(const Pattern& pattern);
/// Whether one of these fields may be mutable. With no labels, it is about all.
bool touchesMutable(const Ty* record, const std::vector<std::string>& labels);

/// Calls `action` on each expression that stands directly in `expression`.
template <class Action>
void forEachPart(const Expr& expression, const Action& action) {
  const auto inCases = [&](const std::vector<Case>& cases) {
    for (const Case& branch : cases) {
      if (branch.guard) action(*branch.guard);
      action(branch.body);
    }
  };
  if (expression.block != nullptr) {
    for (const Definition* definition : flattened(*expression.block)) inCases(definition->bindings);
  }
  for (const Expr& part : expression.parts) action(part);
  inCases(expression.cases);
  inCases(expression.handlers);
}

using verifier::listOf;

Expr variableOf(const Binder& binder, std::size_t offset, Ty* type = nullptr);
Expr constantOf(verifier::Kind kind, verifier::Datum value, std::size_t offset);
Pattern patternOf(Binder& binder);
Expr functionOf(Pattern parameter, Expr body);
/// `match subject with pattern -> body`.
Expr matchOf(Expr subject, Pattern pattern, Expr body, bool isTotal = true);

template <class... Arguments>
Expr applicationOf(Expr function, Arguments... arguments) {
  const std::size_t offset = function.offset;
  return {Expr::Form::Apply, offset, nullptr, listOf(std::move(function), std::move(arguments)...)};
}

}  // namespace cinch::ocaml
