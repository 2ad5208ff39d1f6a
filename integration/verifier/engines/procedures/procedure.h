// A function in logic: its value, and the steps that an execution of it takes on the way.
//
// The value ignores errors, so it is a total function with a plain recursion, which induction can
// work with. What can go wrong is in the steps. An error ends the execution, so each step may take
// for granted that those before it went well.
#pragma once

#include "integration/verifier/engines/logic/formulas.h"
#include "integration/verifier/ir/program.h"

namespace cinch::verifier::conditions {

struct Procedure;

struct Step {
  enum class Kind : std::uint8_t {
    // What the execution does.
    Check,     ///< It fails at `place` unless `formula` holds.
    Restrict,  ///< It is of no interest unless `formula` holds.
    Call,      ///< It calls `callee`.
    Screen,    ///< The same as `Restrict`, on an input; `formula` is the value of `callee`.
    Define,    ///< `formula` says what the value of the procedure itself is.
    // What follows from that, for proofs.
    Know,    ///< `formula` holds.
    Hint,    ///< The same, though of no use to an induction.
    Each,    ///< `formula` holds at each position; the arguments are the position and the element.
    Recall,  ///< A call of `callee` would return.
    Visit,   ///< `callee` stands for any one turn of the traversal that comes next.
  };

  Kind kind;
  /// The step is taken only where this holds.
  z3::expr guard;
  z3::expr formula;
  const Procedure* callee = nullptr;
  Exprs arguments;
  const Place* place = nullptr;

  bool is(Kind other) const { return kind == other; }
  z3::expr fact() const { return implied(guard, formula); }
};

/// What the terms of a procedure are at some arguments.
struct Instance {
  /// What holds at any call.
  std::vector<Step> premises;
  std::vector<Step> steps;
  /// The term that stands for a call: `value` itself, or a function with that definition.
  z3::expr result;
  z3::expr value;
};

struct Procedure {
  enum class Role : std::uint8_t {
    Function,
    /// A contract, an invariant or a lambda: a part of the function that uses it.
    Part,
    /// Screens the inputs of an entry point, and calls it.
    Entry,
    /// An operation on lists.
    Library,
    /// One turn of a traversal.
    Visit,
    /// Whether a term is a value of its type.
    Validity,
  };

  Role role;
  std::string name;
  Exprs parameters;
  Instance body;
  /// Further constants, which are new in each instance.
  Exprs locals;
  /// If it comes from a function of the program.
  const Function* source = nullptr;
  /// Of an `Entry`: its position in the program's.
  std::size_t entry = 0;
  Component component;
  /// What was found to hold at every call, and at every return.
  Exprs atEntry;
  Exprs atReturn;

  bool is(Role other) const { return role == other; }
  /// `arguments` may go on with the locals. With `brief`, it has only the steps that an execution
  /// takes, simplified.
  Instance at(const Exprs& arguments, bool brief = false) const;
  z3::expr resultAt(const Exprs& arguments) const {
    return substituted(body.result, parameters, arguments);
  }
};

/// One step of one procedure.
struct Site {
  const Procedure* procedure;
  std::size_t index;

  const Step& step() const { return procedure->body.steps[index]; }
};

/// A reduction, in the terms of the procedure that it stands in.
struct Fold {
  Procedure* owner;
  /// The `Visit` step. The call follows, and then a `Know` step for what is found to hold.
  std::size_t index;
  /// Its `atEntry` is the invariant.
  Procedure* visit;
  z3::expr list;
  z3::expr start;
  z3::expr result;
  // One turn: the elements that went before it, its own, and the accumulator before and after.
  z3::expr prefix;
  z3::expr element;
  z3::expr accumulator;
  z3::expr next;

  /// `facts` about a turn, where the accumulator is `value` after the elements `done`.
  Exprs at(const Exprs& facts, const z3::expr& value, const z3::expr& done) const {
    return substituted(facts, {accumulator, prefix}, {value, done});
  }
  /// Has the owner know that the invariant holds at the end.
  void conclude() const {
    owner->body.steps[index + 2].formula = allOf(list.ctx(), at(visit->atEntry, result, list));
  }
};

}  // namespace cinch::verifier::conditions
