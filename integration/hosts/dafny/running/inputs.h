// Random inputs that meet a precondition. An input is a plain value: an array stands for its
// contents, and an object for its fields, until `install` puts it in the heap.
#pragma once

#include "integration/hosts/dafny/running/evaluator.h"
#include "prover/testing/generator.h"

namespace cinch::dafny {

class Inputs {
 public:
  /// Some numbers and characters are drawn from the literals of `sources`, and of what they call.
  Inputs(Evaluator& evaluator, const Exprs& sources, std::uint64_t seed);

  /// Tries once to find values for `variables` at which `conditions` hold. It leaves them
  /// installed.
  std::optional<Values> next(const Exprs& variables, const Exprs& conditions);
  /// Gives the variables their values, in a new heap. False if a value does not have its type.
  bool install(const Exprs& variables, const Values& input);
  /// One value of that type, in the present heap. Nothing if none is found.
  std::optional<Value> any(Type declared);
  /// A new array or object, with any contents.
  Value allocate(Type type, const Values& lengths);

  Random random;

 private:
  Value generate(Type declared, int depth);
  Value number(Type type, int depth);
  Value built(Type type, int depth);
  Value function(Type type);
  Value resized(Type declared, Value value, std::size_t length, int depth);
  Value mutated(Type declared, const Value& value, int depth);
  Value installed(Type declared, const Value& value, bool& typed);
  void solve(Expr condition, const Exprs& variables, Values& input);
  /// How far it is from holding. Zero if it holds.
  double distance(Expr formula);

  Evaluator& evaluator_;
  Bank& bank_;
  std::map<Kind, Values> literals_;
  int round_ = 0;
  // The values of one input share these, so that they are related.
  int size_ = 0;
  int spread_ = 0;
  bool sameLengths_ = false;
  bool negative_ = false;
  bool ascending_ = false;
};

/// The types of the items of an input, as far as it has any.
Types typesOfItems(Type declared, const Value& value);
/// Inputs that are one step simpler.
Values simplerThan(Type declared, const Value& value);

}  // namespace cinch::dafny
