// What an expression is worth. The verdict `refuted` relies on this file.
#pragma once

#include "integration/hosts/dafny/program/meaning.h"
#include "integration/hosts/dafny/running/value.h"

namespace cinch::dafny {

class Evaluator {
 public:
  enum class Fault : std::uint8_t {
    None,
    IllFormed,
    /// It met something with no model, or ran out of fuel.
    Unknown,
  };

  /// After a fault the result means nothing.
  Value operator()(Expr expr);
  /// Starts afresh. Nothing after a fault.
  std::optional<Value> valueOf(Expr expr);
  /// The same for a formula, which does not hold where it is ill formed.
  std::optional<bool> holds(Expr formula);
  /// Gives the variables of a binder each combination of values that its range may admit, until
  /// `action` says false. Returns whether those were all.
  bool forEachPoint(Expr binder, const std::function<bool()>& action);

  Value& operator[](Expr variable);
  /// The key under which the heap has a field of an object, or with no name an array's contents.
  static Value address(const Value& reference, const std::string& field, Bank& bank);

  /// By the number of the variable.
  Values slots;
  Fault fault = Fault::None;
  /// The operation that was ill formed.
  Expr culprit;
  /// Whether a result has rested on a guess, such as that a claim about all integers holds.
  bool guessed = false;
  std::int64_t fuel = 0;
  /// All that has been used.
  std::int64_t spent = 0;

 private:
  /// Where the values of one bound variable are to be found.
  struct Domain {
    Exprs lows;
    Exprs highs;
    Exprs collections;
    Exprs values;
    /// Collections that it is sought in, though the range allows other values too.
    Exprs likely;
  };

  Value fail(Fault kind, Expr where = {});
  Value connective(Expr expr);
  Value invoke(Expr call, Values operands);
  Value apply(Expr expr, const Values& operands);
  Value under(const Exprs& variables, Values values, const std::function<Value()>& work);
  // operators.cpp
  Value operate(Expr expr, const Values& operands);
  Value arithmetic(Expr expr, const Value& a, const Value& b);
  Value combine(Expr expr, const Value& a, const Value& b);
  Value select(Expr expr, const Values& operands);
  Value convert(Expr expr, const Value& value);
  // binders.cpp
  Value bound(Expr binder);
  const std::vector<Domain>& domainsOf(Expr binder);
  Values pointsIn(const Domain& domain, Type type, bool& complete);

  std::unordered_map<Expr, std::vector<Domain>> domains_;
  std::map<const Callable*, Expr> preconditions_;
  int depth_ = 0;
};

}  // namespace cinch::dafny
