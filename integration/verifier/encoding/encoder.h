// Builds the procedures of an `Encoding`. The members are defined in one file for each group.
#pragma once

#include <set>

#include "integration/verifier/encoding/encoding.h"

namespace cinch::verifier {

class Encoder {
 public:
  explicit Encoder(Encoding& encoding)
      : encoding_(encoding),
        context_(encoding.context),
        sorts_(encoding.sorts),
        lists_(encoding.lists) {}

  void addEntry(const Function& entry);

 private:
  /// All of a function value but the data that it captures.
  struct Shape {
    /// The lambda, or else the entry point that is given this function as its `parameter`.
    const Function* function;
    std::optional<std::size_t> parameter;
    /// Null for each captured value that is data.
    std::vector<const Shape*> captured;
    std::size_t depth = 0;

    auto operator<=>(const Shape& other) const = default;
  };
  using Shapes = std::vector<const Shape*>;

  /// The value of an expression: one term, or the captured terms of a function.
  struct Symbolic {
    Exprs terms;
    const Shape* shape = nullptr;
    /// Whether the expression always fails, so that its term does not matter.
    bool fails = false;

    const z3::expr& term() const { return terms.front(); }
  };
  using Symbolics = std::vector<Symbolic>;

  /// A procedure that is being written.
  struct Cursor {
    Procedure& procedure;
    std::vector<Step>& steps;
    z3::expr guard;
    const Function* function = nullptr;
    Symbolics slots;

    Cursor under(const z3::expr& condition) const {
      return {procedure, steps, both(guard, condition), function, {}};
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
  const Procedure& procedureOf(const Function& function, const Shapes& shapes);
  const Procedure& procedureOf(const Shape& shape, Type type);
  Symbolic parameterFor(const Parameter& parameter, const Shape* shape, Exprs& all);
  void addPremises(Procedure& procedure, const Function& function, const Symbolics& arguments);
  z3::expr invoke(const Cursor& cursor, Step::Kind kind, const Function& function,
                  const Symbolics& arguments);
  z3::expr call(const Cursor& cursor, const Function& function, const Symbolics& arguments);
  Symbolic closureOf(const Function& function, const Symbolics& captured);
  static Exprs termsOf(const Symbolics& values);

  // expressions.cpp
  Symbolic encode(Cursor& cursor, const Expression& expression);
  Symbolic branch(Cursor& cursor, const Expression& expression);
  bool needsGuard(const Cursor& cursor, std::size_t firstStep, const z3::expr& condition) const;
  z3::expr operate(const Cursor& cursor, const Expression& expression, const Symbolics& operands);
  z3::expr computed(const Cursor& cursor, const Numbers::Computed& result, const Place* place);
  z3::expr equal(const Cursor& cursor, Type type, const z3::expr& a, const z3::expr& b);
  z3::expr precedes(const Cursor& cursor, const z3::expr& a, const z3::expr& b);
  z3::expr construct(const Cursor& cursor, const Expression& expression, const Symbolics& fields);
  z3::expr byMember(Type type, const z3::expr& value, const std::vector<Type>& members,
                    const std::function<z3::expr(Type member, const z3::expr& test)>& make);
  z3::expr isOneOf(Type type, Type tested, const z3::expr& value);
  z3::expr convert(const Cursor& cursor, const z3::expr& value, Type from, Type to);
  z3::expr convertMember(const Cursor& cursor, const z3::expr& value, Type from, Type to);
  z3::expr anyValue(Type type);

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
  Procedure& openVisit(const Cursor& cursor);

  // validity.cpp
  bool constrains(Type type, Aspect aspect);
  const Procedure& validityOf(Type type, Aspect aspect);
  z3::expr validity(const Cursor& cursor, Type type, Aspect aspect, const z3::expr& value);
  z3::expr memberValidity(const Cursor& cursor, Type member, Aspect aspect, const z3::expr& value);
  /// Adds a step of `kind` that `value` is one of `type`, and returns it.
  z3::expr valid(const Cursor& cursor, Step::Kind kind, Type type, const z3::expr& value);

  Encoding& encoding_;
  z3::context& context_;
  Sorts& sorts_;
  Lists& lists_;
  std::set<Shape> shapes_;
  std::map<std::pair<const Function*, Shapes>, const Procedure*> functions_;
  std::map<const Shape*, const Procedure*> choosers_;
  std::map<unsigned, const Procedure*> library_;
  std::map<std::tuple<ListFunction, const Procedure*, unsigned>, const Procedure*> loops_;
  std::map<std::pair<Type, Type>, const Procedure*> conversions_;
  std::map<std::pair<Type, Aspect>, const Procedure*> validities_;
  std::map<std::pair<Type, Aspect>, bool> constraining_;
  const Procedure* stringOrder_ = nullptr;
  /// Those that are being written, and whether something has called each.
  std::map<const Procedure*, bool> open_;
};

}  // namespace cinch::verifier
