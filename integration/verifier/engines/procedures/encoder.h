// Builds the procedures of an `Encoding`. The members are defined in one file for each group.
#pragma once

#include <set>

#include "integration/verifier/engines/procedures/encoding.h"

namespace cinch::verifier::conditions {

class Encoder {
 public:
  explicit Encoder(Encoding& encoding)
      : encoding_(encoding),
        context_(encoding.context),
        sorts_(encoding.sorts),
        lists_(encoding.lists) {}

  void addEntry(const Function& start, std::size_t entry);

 private:
  struct Closure;

  /// The value of an expression: one term, or a function.
  struct Symbolic {
    /// For a function, those in what it holds.
    Exprs terms;
    std::shared_ptr<const Closure> closure;
    /// Whether the expression always fails, so that its term does not matter.
    bool fails = false;
    /// Whether it is a captured constant, which a procedure has in its body and not as a parameter.
    bool fixed = false;

    const z3::expr& term() const { return terms.front(); }
  };
  using Symbolics = std::vector<Symbolic>;

  struct Closure {
    const Function* function;
    Symbolics captured;
    Symbolics arguments;
    /// The same for all that differ only in their terms.
    std::size_t shape = 0;
    std::size_t depth = 0;
  };

  /// One that waits for an exception, in the procedure that is being written.
  struct Handler {
    const Pattern& pattern;
    /// Where one has been raised so far.
    z3::expr raised;
  };

  /// A procedure that is being written.
  struct Cursor {
    Procedure& procedure;
    std::vector<Step>& steps;
    z3::expr guard;
    const Function* function = nullptr;
    Symbolics slots;
    Symbolics captured;
    Handler* handler = nullptr;

    Cursor under(const z3::expr& condition) const {
      return {procedure, steps, both(guard, condition), function};
    }
    void add(Step::Kind kind, const z3::expr& formula, const Place* place = nullptr) const;
    /// Returns the term for its value.
    z3::expr call(Step::Kind kind, const Procedure& callee, const Exprs& arguments) const;
  };

  /// What a type asks of a term. A proof by induction seldom needs the second.
  enum class Aspect : std::uint8_t { Meaning, Width };

  // encoder.cpp
  Procedure& open(Procedure::Role role, const std::string& name, Exprs parameters,
                  const z3::sort& range);
  void close(Procedure& procedure, const z3::expr& value);
  Cursor cursorIn(Procedure& procedure) const {
    return {procedure, procedure.body.steps, context_.bool_val(true)};
  }
  const Procedure& reuse(const Procedure& procedure);
  Symbolic closureOf(const Function& function, Symbolics captured, Symbolics arguments = {});
  /// `value` with a new parameter for each of its terms. It adds those to `all`.
  Symbolic generalised(const Symbolic& value, const std::string& name, Exprs& all);
  /// Its parameters are the terms of `closure`, and then the arguments that that misses.
  const Procedure& procedureOf(const Closure& closure);
  void addPremises(Procedure& procedure, const Function& function, const Symbolics& arguments);
  /// Of a function that has captured nothing, such as a contract.
  z3::expr invoke(const Cursor& cursor, Step::Kind kind, const Function& function,
                  const Symbolics& arguments);
  Symbolic apply(Cursor& cursor, const Expression& application, Closure callee,
                 std::span<const Symbolic> arguments);
  /// Returns its value, which may be that of an operation on lists.
  z3::expr enter(const Cursor& cursor, const Procedure& callee, const Exprs& arguments);
  static Exprs termsOf(const Symbolics& values);

  // expressions.cpp
  Symbolic encode(Cursor& cursor, const Expression& expression);
  Symbolic load(const Cursor& cursor, const Address& address);
  Symbolic end(Cursor& cursor, const Expression& expression);
  Symbolic branch(Cursor& cursor, const z3::expr& condition, const std::function<Symbolic()>& yes,
                  const std::function<Symbolic()>& no);
  bool needsGuard(const Cursor& cursor, std::size_t firstStep, const z3::expr& condition) const;
  z3::expr operate(const Cursor& cursor, const Expression& expression, const Symbolics& operands);
  z3::expr computed(const Cursor& cursor, const Numbers::Computed& result);
  Symbolic eitherWay(Cursor& cursor, const Expression& choice);
  z3::expr compare(const Cursor& cursor, const Expression& expression, const z3::expr& a,
                   const z3::expr& b);
  z3::expr equal(const Cursor& cursor, Type type, const z3::expr& a, const z3::expr& b);
  z3::expr precedes(const Cursor& cursor, const z3::expr& a, const z3::expr& b);
  z3::expr construct(const Cursor& cursor, const Expression& expression, const Symbolics& fields);
  z3::expr anyValue(Type type);

  // patterns.cpp
  /// Variables by their slots, with their types.
  using Bindings = std::map<std::size_t, std::pair<Symbolic, Type>>;
  Symbolic attempt(Cursor& cursor, const Expression& match);
  Symbolic select(Cursor& cursor, const Expression& match, const Symbolic& subject,
                  std::size_t first);
  /// Returns where it matches.
  z3::expr match(const Pattern& pattern, Type type, const Symbolic& subject, Bindings& bindings);

  // traversals.cpp
  z3::expr onList(const Cursor& cursor, const Expression& expression, const Symbolics& operands);
  z3::expr evaluated(const Cursor& cursor, const z3::expr& term);
  z3::expr slice(const Cursor& cursor, const Place* place, const Exprs& operands);
  const Procedure& loopOf(ListFunction function, const Procedure& turn, const z3::sort& list,
                          const z3::sort& range);
  z3::expr traverse(const Cursor& cursor, const Expression& expression, const Symbolics& operands);
  void recallImage(const Cursor& cursor, std::span<const Step> earlier, const z3::expr& list,
                   const z3::expr& position);
  z3::expr reduce(const Cursor& cursor, const Expression& expression, const Symbolics& operands);
  /// The lambda of a traversal, which takes so many arguments.
  const Procedure& turnOf(const Closure& closure, std::size_t arity);
  Procedure& openVisit(const Cursor& cursor);

  // validity.cpp
  bool constrains(Type type, Aspect aspect);
  const Procedure& validityOf(Type type, Aspect aspect);
  z3::expr validity(const Cursor& cursor, Type type, Aspect aspect, const z3::expr& value);
  z3::expr validityOfParts(const Cursor& cursor, Type type, Aspect aspect, const z3::expr& value);
  /// Adds a step of `kind` that `value` is one of `type`, and returns it.
  z3::expr valid(const Cursor& cursor, Step::Kind kind, Type type, const z3::expr& value);

  Encoding& encoding_;
  z3::context& context_;
  Sorts& sorts_;
  Lists& lists_;
  std::map<std::pair<const Function*, std::vector<std::ptrdiff_t>>, std::size_t> shapes_;
  /// The constants in those, whose numbers would else be used again.
  Exprs fixed_;
  std::map<std::size_t, const Procedure*> functions_;
  std::map<const Procedure*, z3::expr> recognised_;
  /// Of the entry point at hand.
  Exprs arguments_;
  std::map<unsigned, const Procedure*> library_;
  std::map<std::tuple<ListFunction, const Procedure*, unsigned>, const Procedure*> loops_;
  std::map<std::pair<Type, Aspect>, const Procedure*> validities_;
  std::map<std::pair<Type, Aspect>, bool> constraining_;
  std::map<const Expression*, std::size_t> natives_;
  const Procedure* stringOrder_ = nullptr;
  /// Those that are being written, and whether something has called each.
  std::map<const Procedure*, bool> open_;
};

}  // namespace cinch::verifier::conditions
