// A BosqueIR program once it is typed, with nothing implicit.
#pragma once

#include <deque>
#include <map>
#include <string>
#include <vector>

#include "integration/languages/bosque/typed/value.h"
#include "integration/verifier/ir/place.h"

namespace cinch::bosque {

using verifier::Place;

struct Function;

/// Operands are evaluated once, from left to right, except where it says otherwise.
enum class Operation : std::uint8_t {
  Constant,
  Variable,
  Let,   ///< value, body. The slot keeps the value afterwards.
  If,    ///< condition, then one of two branches
  Fail,  ///< Always fails at `place`.
  Not,
  // On two numbers of the type of the result. An overflow fails at `place`.
  Add,
  Subtract,
  Multiply,
  Divide,  ///< Cuts an integer towards zero. The divisor is not zero.
  Remainder,
  Cast,  ///< One number, as one of another type.
  // On two values of one type. Only numbers and strings are in an order.
  Less,
  AtMost,
  Equal,
  Convert,    ///< To a type that, as it turns out, has a member for the value.
  IsType,     ///< Whether the type of the value is a member of `tested`.
  Construct,  ///< A tuple, record, list or entity. A broken invariant fails at any `place`.
  Field,      ///< `label`, which each member of the operand's type has.
  Call,       ///< `function`. A broken precondition fails at `place`.
  Closure,    ///< `function`, given its first arguments.
  Apply,      ///< closure, arguments
  // On lists. A position out of range fails at `place`; with no place, it is known to be in range.
  Fill,    ///< count, element
  Range,   ///< first, end
  Havoc,   ///< token
  Concat,  ///< Also of strings.
  Size,    ///< Also of a string.
  Slice,   ///< list, first, end
  Get,     ///< list, position
  Sum,     ///< It is known not to overflow.
  // list, closure. The first three stop at the element that settles the answer.
  SomeOf,
  AllOf,
  IndexOf,  ///< The size, if no element matches.
  CountIf,
  Map,
  Filter,
  Reduce,  ///< list, closure, start
};

struct Expression {
  Operation operation = Operation::Constant;
  Type type = nullptr;
  std::vector<Expression> operands;
  const Place* place = nullptr;
  const Function* function = nullptr;
  /// Of a `Variable` or a `Let`. Parameters take the first slots.
  std::size_t slot = 0;
  Value constant;
  Type tested = nullptr;
  std::string label;

  bool is(Operation other) const { return operation == other; }
  const Expression& operator[](std::size_t index) const { return operands[index]; }
};

struct Parameter {
  std::string name;
  Type type = nullptr;
};

/// Constants, lambdas, contracts and invariants are functions too.
struct Function {
  struct Postcondition {
    /// Of the arguments and then the result.
    const Function* test;
    const Place* place;
  };

  std::string name;
  std::vector<Parameter> parameters;
  Type result = nullptr;
  Expression body;
  std::size_t slots = 0;
  /// Whether it is a lambda, a contract or an invariant.
  bool isPart = false;
  /// Whether the language supplies it. It has no places, and is known never to fail by itself.
  bool isLibrary = false;
  const Function* precondition = nullptr;
  std::vector<Postcondition> postconditions;
  /// In the source text, of a declared function and of a precondition.
  std::size_t offset = 0;
};

struct Program {
  Types types;
  std::deque<Function> functions;
  std::deque<Place> allPlaces;
  /// Those that stand in the program, in the order of the text.
  std::vector<const Place*> places;
  std::vector<const Function*> entryPoints;
  /// A test of the fields, for each entity that has an invariant.
  std::map<Type, const Function*> invariants;

  const Function* invariantOf(Type type) const {
    const auto found = invariants.find(type);
    return found == invariants.end() ? nullptr : found->second;
  }
};

/// The text of a call. Each of its parts is a function of no parameters.
struct Invocation {
  struct Havoc {
    const Function* token;
    const Function* value;
  };

  const Function* callee = nullptr;
  std::vector<const Function*> arguments;
  std::vector<Havoc> havocs;
};

/// Lists the places of the `declared` functions and of the invariants. Returns those functions that
/// nothing calls but what they call in turn.
std::vector<const Function*> link(Program& program, const std::vector<const Function*>& declared);

/// The declared functions that neither an entry point nor an invariant leads to.
std::vector<const Function*> unreachedFunctions(const Program& program);

/// Those in `functions` and their lambdas and contracts; and if `deep`, in all that they call.
std::vector<const Place*> placesIn(const Program& program,
                                   const std::vector<const Function*>& functions, bool deep);

/// Calls `action` on `expression` and on each expression in it.
template <class Tree, class Action>
void visit(Tree& expression, const Action& action) {
  action(expression);
  for (Tree& operand : expression.operands) visit(operand, action);
}

}  // namespace cinch::bosque
