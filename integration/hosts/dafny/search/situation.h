// A claim that could not be shown, laid open: its calls unfolded, and some states in which its
// premises hold. Those who propose steps test them there.
#pragma once

#include "integration/hosts/dafny/guessing/equation.h"
#include "integration/hosts/dafny/running/inputs.h"
#include "integration/hosts/dafny/search/selection.h"

namespace cinch::dafny {

/// A term that Dafny will meet where the guards hold.
struct Occurrence {
  Expr term;
  Exprs guards;
  /// How many recursive calls were unfolded to reach it.
  int depth = 0;
  bool inGoal = false;
};

void addOccurrencesIn(Expr expr, const Exprs& guards, int depth, bool inGoal,
                      std::vector<Occurrence>& found);
/// The branches of a conditional expression, each with the tests on the way to it.
std::vector<Occurrence> branchesOf(Expr expr, const Exprs& guards = {});
/// Those in the contract of a lemma, at one call of it.
std::vector<Occurrence> occurrencesIn(const Hint& instance);

class Situation {
 public:
  Situation(const Exprs& facts, Expr goal, std::uint64_t ownSeed);

  /// Whether `formula` holds in each state in which the guards do. Nothing if there are too few.
  std::optional<bool> holds(Expr formula, const Exprs& guards);
  /// In how many of the states that meet `whole` the `part` holds too, from 0 to 1.
  double shareOf(const Exprs& part, const Exprs& whole);
  /// More guards under which it does: none, or one of the cases.
  std::optional<Exprs> caseFor(Expr formula, const Exprs& guards);
  /// The values of `expr` in those states.
  Values valuesOf(Expr expr);
  bool isSampled() const { return !states_.empty(); }
  /// The values of some integers, in those states in which the first has one.
  std::vector<Feature> tableOf(const Exprs& numbers);
  /// Takes in the terms that a call of a lemma brings.
  void admit(const Hint& instance);

  const std::uint64_t seed;
  /// The goal is: for all `bound`, the `premises` imply the `claim`.
  Exprs bound;
  Exprs premises;
  Expr claim;
  /// The one that the goal reads, if any.
  Expr heap;
  /// Of calls, and of the other terms whose operands Dafny does not compare by their elements.
  std::vector<Occurrence> occurrences;
  /// The conjuncts of the facts.
  Exprs given;
  /// The tests of the definitions, each way.
  Exprs cases;

 private:
  enum class Truth : std::uint8_t { False, True, Undefined };

  void sample(const Exprs& facts);
  const std::vector<std::optional<Value>>& columnOf(Expr expr);
  const std::vector<Truth>& truthsOf(Expr formula);
  void load(std::size_t state);

  Evaluator evaluator_;
  Exprs variables_;
  std::vector<Values> states_;
  std::unordered_map<Expr, std::vector<std::optional<Value>>> columns_;
  std::unordered_map<Expr, std::vector<Truth>> truths_;
};

}  // namespace cinch::dafny
