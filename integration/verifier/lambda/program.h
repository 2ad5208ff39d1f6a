// A typed program with closures, exceptions and mutable data, in a small core with nothing
// implicit. A place fails if the exception that it raises is never caught.
#pragma once

#include <set>

#include "integration/verifier/lambda/datum.h"
#include "integration/verifier/program/program.h"

namespace cinch::lambda {

using verifier::Place;

/// Operands are evaluated once, from right to left, except where it says otherwise. None of the
/// primitives checks anything: the front end guards them.
enum class Operation : std::uint8_t {
  Constant,
  Variable,
  Closure,  ///< Of `function`.
  Let,      ///< First the value, then the body.
  If,       ///< First the condition, then one of two branches.
  Match,    ///< The operand goes to the first of `cases` that takes it; one does.
  Apply,    ///< function, arguments
  /// Three ways to say one thing. The first is run and unrolled. The second suits induction and the
  /// third refinement types; each may have more runs than the first, but no fewer.
  Versions,
  Raise,  ///< At `place`. With none, it is no failure if nothing catches it.
  /// The first operand; or the second, if the first raises an exception that has no place.
  Resume,
  Fail,  ///< At `place`, past any handler.
  Halt,  ///< Ends the run, which has then not failed.
  Construct,
  Not,
  // On integers of any size.
  Add,
  Subtract,
  Multiply,
  Divide,  ///< Cuts towards zero.
  Remainder,
  BitAnd,
  BitOr,
  BitXor,
  ShiftLeft,
  ShiftRight,
  Fit,  ///< The operand. It fails at `place`, past any handler, outside `Program::range`.
  // These two have one of `Program::limits` as their place.
  Wrap,    ///< The operand, brought into `Program::range` as a machine does.
  Limit,   ///< The operand: whether a limit is passed that unbounded integers would not have.
  Recast,  ///< A character as an integer, or the reverse.
  // By structure, on two values of one type. A third operand is what happens, and only then, if
  // the comparison comes to functions.
  Equal,
  Less,
  AtMost,
  Greater,
  AtLeast,
  Compare,    ///< -1, 0 or 1. Here a float that is not a number is the least, and equals itself.
  Identical,  ///< Of what is mutable. It is unspecified for other values that take memory.
  NewCell,
  NewArray,  ///< Of its operands.
  Fill,      ///< length, element
  Length,    ///< Of an array or a string.
  Read,      ///< A cell; or an array or a string, and a position.
  Write,     ///< The same, but for a string; and then a value.
  Concat,
  /// The next unknown. It lies between the operands if they are integers. If they are exceptions,
  /// it may raise one of them instead.
  Input,
  /// The outside gets the operand, and may from then on call it and write to it.
  Expose,
  Outside,      ///< A call of the outside: the next unknown, or any exception.
  Unspecified,  ///< Any value. A run stops here, so no witness rests on it.
  Print,
  Library,  ///< `native`, of which a proof knows nothing.
};

/// A front end gives each variable a number of its own. `link` then says where it is kept.
struct Address {
  enum class Space : std::uint8_t { Local, Captured, Member };

  std::size_t index = 0;
  Space space = Space::Local;
};

struct Pattern {
  enum class Form : std::uint8_t {
    Any,
    Bind,   ///< `variable`, if its one part matches.
    Range,  ///< Of plain values, from the first of `bounds` to the last.
    Construct,
    Cell,
    Array,
    Either,
  };

  Form form = Form::Any;
  std::vector<Pattern> parts;
  std::size_t constructor = 0;
  Address variable;
  std::vector<Datum> bounds;
};

struct Case;

struct Expression {
  Operation operation = Operation::Constant;
  Type type = nullptr;
  std::vector<Expression> operands;
  /// Of a `Variable` or a `Let`.
  Address variable;
  /// Of a `Let`, if the user gave one.
  std::string name;
  std::size_t constructor = 0;
  const Datum* constant = nullptr;
  const Function* function = nullptr;
  const Place* place = nullptr;
  Native native = nullptr;
  std::vector<Case> cases;
  /// Of a `Match`: for an exception of its operand. One that none takes goes on as it was.
  std::vector<Case> handlers;
  /// Whether the operands may be evaluated in any order. A run takes the usual one.
  bool unordered = false;

  bool is(Operation other) const { return operation == other; }
  const Expression& operator[](std::size_t index) const { return operands[index]; }
};

inline bool isComparison(Operation operation) {
  return operation >= Operation::Equal && operation <= Operation::Compare;
}

/// How many operands of a primitive or an application are evaluated before it.
inline std::size_t strictOperandsOf(const Expression& expression) {
  return isComparison(expression.operation) ? 2 : expression.operands.size();
}

struct Case {
  Pattern pattern;
  std::optional<Expression> guard;
  Expression body;
};

struct Parameter {
  std::string name;
  Type type = nullptr;
  std::size_t variable = 0;
};

/// Functions that may call one another. They capture the same values.
struct Group {
  std::vector<Function*> members;
  /// In the function that makes the closures.
  std::vector<Address> captures;
};

struct Function {
  /// Empty unless the user's program gives it one.
  std::string name;
  /// For the names of predicates.
  std::string label;
  /// In the source text, if it has a name.
  std::size_t offset = 0;
  Type type = nullptr;
  /// They take the first slots.
  std::vector<Parameter> parameters;
  Expression body;
  Group* group = nullptr;
  /// By which the members of its group call it, if they may.
  std::optional<std::size_t> variable;
  /// Whether it stands in no other function but the start.
  bool global = false;
  /// Whether its one parameter is the counter of a loop, which may step just out of range.
  bool counts = false;
  // Set by `link`.
  std::size_t slots = 0;
  bool recursive = false;
  /// Whether it recurses only by whole calls of itself, each of which is the last thing it does.
  bool loops = false;
};

/// What the runtime may raise where no operation says so, by constructors of exceptions.
struct Hazards {
  /// At a call of a recursion that is no loop.
  std::optional<std::size_t> stack;
  /// At a `Fill` or a `Concat`.
  std::optional<std::size_t> memory;
  /// At a `Print`, and at an `Input` that may raise.
  std::optional<std::size_t> system;
};

struct Program {
  std::deque<TypeNode> types;
  std::deque<Datum> constants;
  std::deque<Function> functions;
  std::deque<Group> groups;
  std::deque<Place> allPlaces;
  /// Where machine integers may differ from unbounded ones. That is no failure.
  std::deque<Place> limits;
  /// In the order of the text.
  std::vector<const Place*> places;

  /// A run evaluates its body, and applies the value to the inputs.
  Function* start = nullptr;
  std::vector<Parameter> inputs;
  Type integer = nullptr;
  Type exception = nullptr;
  /// If set, each integer is from `-range` to `range - 1`.
  std::optional<mpz_class> range;
  Hazards hazards;
  /// The types of the cells and arrays of the top level that an input may reach.
  std::set<Type> shared;
  /// Whether no input is a function, and no mutable part of one can be another thing's as well.
  bool separateInputs = true;
  // Set by `link`.
  /// For each constructor of exceptions: whether some handler may take it.
  std::vector<bool> catchable;
  std::set<Operation> operations;

  bool uses(Operation operation) const { return operations.contains(operation); }
  bool hasHandlers() const;
  /// Whether a run may go on after an exception of this constructor that has no place.
  bool survives(std::size_t constructor) const {
    return catchable[constructor] || uses(Operation::Resume);
  }
};

/// A front end's last step: it places the variables, marks recursion, and lists the places.
void link(Program& program);

/// In `program.places`.
std::size_t positionOf(const Place& place, const Program& program);

/// Calls `action` on `expression` and on each one in it, though not in the bodies of closures.
template <class Tree, class Action>
void visit(Tree& expression, const Action& action) {
  action(expression);
  for (Tree& operand : expression.operands) visit(operand, action);
  for (auto* cases : {&expression.cases, &expression.handlers}) {
    for (auto& branch : *cases) {
      if (branch.guard) visit(*branch.guard, action);
      visit(branch.body, action);
    }
  }
}

}  // namespace cinch::lambda
