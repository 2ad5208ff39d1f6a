// A typed program with closures, exceptions, mutable data and contracts, in a small core with
// nothing implicit. Each language is lowered to it, and the engines know nothing else.
#pragma once

#include <deque>
#include <map>
#include <set>

#include "integration/verifier/ir/datum.h"
#include "integration/verifier/ir/graph.h"
#include "integration/verifier/ir/place.h"

namespace cinch::verifier {

/// Operands are evaluated once, in the program's order, except where it says otherwise. A primitive
/// checks only what it says: the front end guards the rest.
enum class Operation : std::uint8_t {
  Constant,
  Variable,
  Closure,   ///< Of `function`.
  Argument,  ///< Of the entry point, at position `constructor`.
  /// Only a slice has it, for a value that nothing in the slice looks at.
  Skipped,
  /// The end of the top level. A run goes on with the operand for its entry point.
  Entry,
  Let,    ///< First the value, then the body.
  If,     ///< First the condition, then one of two branches.
  Match,  ///< The operand goes to the first of `cases` that takes it; one does.
  Apply,  ///< function, arguments. With a `place`, a broken precondition fails there.
  /// Several ways to say one thing, by `Version`. Each may have more runs than the first, but no
  /// fewer.
  Versions,
  Raise,  ///< If nothing catches it, that is a failure at `place`, if it has one.
  /// The first operand; or the second, if the first raises an exception that has no place.
  Resume,
  Fail,       ///< At `place`, past any handler.
  Halt,       ///< Ends the run, which has then not failed.
  Assume,     ///< Unless the operand holds, the input is none, for the reason in `name`.
  Construct,  ///< With a `place`, a broken invariant fails there.
  Not,
  // On integers of any size; the first four also on fractions, which they round.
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
  Fit,  ///< The operand. It fails at `place`, past any handler, outside the range of its type.
  // These two have one of `Program::limits` as their place.
  Wrap,     ///< The operand, brought into the range of its type as a machine does.
  Limit,    ///< The operand: whether a limit is passed that unbounded integers would not have.
  Recast,   ///< As a value of another type that is laid out alike.
  Narrow,   ///< The same, where only what has been tested shows that it is one.
  Convert,  ///< A number, cut or rounded to one of another type.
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
  NewArray,  ///< Or a list, of its operands.
  Fill,      ///< length, element. A list is empty if that is not positive.
  Length,    ///< Of a list, an array or a string.
  Read,      ///< A cell; or an array or a string, and a position.
  Write,     ///< The same, but for a string; and then a value.
  Concat,    ///< Of strings or lists.
  /// The next unknown. It lies between the operands if they are integers. If they are exceptions,
  /// it may raise one of them instead.
  Input,
  /// The outside gets the operand, and may from then on call it and write to it.
  Expose,
  Outside,  ///< A call of the outside: the next unknown, or any exception.
  /// Any value, and no witness rests on it. With a `place`, it says whether to raise from there.
  Unspecified,
  Print,
  Library,  ///< `native`, of which a proof knows nothing.
  /// Any value, but the same for the same operands and the same source, which is `constructor`.
  Choose,
  // On lists. With a `place`, a position that is out of range fails there.
  Range,  ///< first, end
  Slice,  ///< list, first, end
  Get,    ///< list, position
  Sum,    ///< It is known not to overflow.
  // list, closure. The first three stop at the element that settles the answer.
  SomeOf,
  AllOf,
  IndexOf,  ///< The length, if no element matches.
  CountIf,
  Map,
  Filter,
  Reduce,  ///< list, closure, start
};

/// The operands of `Versions`. The last may be missing, and is then the second.
enum Version : std::uint8_t {
  kRunVersion,
  kExactVersion,
  kRefinedVersion,
  /// It may use the operations on lists on data that is built like one.
  kListVersion,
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
    Either,  ///< Of two parts.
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
  /// Of a `Let`, if the user gave one. Of an `Unspecified`, what has no model, if that is why.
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
  struct Postcondition {
    /// Of the arguments and then the result.
    const Function* test;
    const Place* place;
  };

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
  /// Whether a proof best takes it as a part of what uses it, as it does a lambda or a contract.
  bool isPart = false;
  /// Whether it is small and the language supplies it, so that its body may stand for each call.
  bool isPrimitive = false;
  /// They are in its group. One with no parameters is a constant, and is evaluated once.
  const Function* precondition = nullptr;
  std::vector<Postcondition> postconditions;
  // Set by `link`.
  std::size_t slots = 0;
  /// Among the members of its group.
  std::size_t component = 0;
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

/// A way in which the outside starts a run, once the top level is over.
struct Entry {
  std::string name;
  /// The arguments are any that have their types and meet their invariants.
  std::vector<Parameter> inputs;
  /// Those that it may come to. If there is none, `slices.h` works them out.
  std::optional<PlaceList> places;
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
  PlaceList places;

  /// A run evaluates its body.
  Function* start = nullptr;
  /// If there is no `Entry` operation, it has one with no inputs.
  std::vector<Entry> entries{{}};
  /// The order of operands, if not from right to left.
  bool leftToRight = false;
  Type integer = nullptr;
  Type exception = nullptr;
  Hazards hazards;
  /// The types of the cells and arrays of the top level that an input may reach.
  std::set<Type> shared;
  /// Whether no input is a function, and no mutable part of one can be another thing's as well.
  bool separateInputs = true;
  // Set by `link`.
  /// For each constructor of exceptions: whether some handler may take it.
  std::vector<bool> catchable;
  std::set<Operation> operations;
  bool hasFloats = false;

  bool uses(Operation operation) const { return operations.contains(operation); }
  bool hasHandlers() const;
  /// Whether a run may go on after an exception of this constructor that has no place.
  bool survives(std::size_t constructor) const {
    return catchable[constructor] || uses(Operation::Resume);
  }
};

/// A front end's last step: it places the variables, marks recursion, and lists `allPlaces`.
void link(Program& program);

/// In `program.places`.
std::size_t positionOf(const Place& place, const Program& program);

/// A list of things that are moved, where braces would copy them.
template <class First, class... Rest>
std::vector<First> listOf(First first, Rest... rest) {
  std::vector<First> all;
  all.push_back(std::move(first));
  (all.push_back(std::move(rest)), ...);
  return all;
}

// Variables go by their numbers until the program is linked.
inline Expression variableOf(std::size_t number, Type type) {
  return {Operation::Variable, type, {}, {number}};
}
inline Expression let(std::size_t number, Expression value, Expression body) {
  const Type type = body.type;
  return {Operation::Let, type, listOf(std::move(value), std::move(body)), {number}};
}
inline Expression closureOf(const Function& function) {
  return {.operation = Operation::Closure, .type = function.type, .function = &function};
}
inline Pattern bindingOf(std::size_t number, Pattern part = {}) {
  return {.form = Pattern::Form::Bind, .parts = {std::move(part)}, .variable = {number}};
}
/// Variables for the arguments of an entry point.
std::vector<Expression> argumentsOf(const Entry& entry);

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

}  // namespace cinch::verifier
