// One loop as those who guess its invariants see it: what it changes, what each turn does, what is
// asked of it, and the states that tests have reached. All is said in the variables of its head.
#pragma once

#include <bitset>

#include "integration/hosts/dafny/model/conditions.h"
#include "integration/hosts/dafny/program/simplify.h"
#include "integration/hosts/dafny/running/trial.h"

namespace cinch::dafny {

/// A formula that holds in each sample. A lower tier is tried first, and reads better.
struct Guess {
  Expr formula;
  int tier = 0;
};

/// One path through the body.
struct Turn {
  /// The tests on it, but for the loop's own.
  Exprs conditions;
  /// What each variable, or the contents of each array, becomes. Some are not known.
  std::vector<std::pair<Expr, Expr>> changes;
};

class LoopView {
 public:
  static constexpr std::size_t kMostSamples = 256;
  using Rows = std::bitset<kMostSamples>;
  using Column = std::vector<std::optional<Value>>;

  /// What an invariant may be made to depend on.
  struct Condition {
    Expr formula;
    Rows rows;
  };

  /// `inherited` are the guesses for the loops before it and around it.
  LoopView(const Callable& member, const Conditions& conditions, const LoopConditions& own,
           const Samples& samples, const std::map<const Loop*, std::vector<Guess>>& inherited);

  bool moves(Expr expr) const;
  bool isInScope(Expr expr) const { return isOver(expr, loop.state); }

  std::size_t sampleCount() const { return samples_.size(); }
  /// Gives the variables of `expr` their values in one sample.
  void load(Expr expr, std::size_t sample);
  /// Nothing where it is ill formed or not known.
  const Column& column(Expr expr);
  /// Whether no turn that was sampled fails to make `measure` smaller.
  bool falls(Expr measure);

  /// Keeps it if it holds in each sample, or with `mayDepend`, wherever one of the conditions does.
  /// Returns whether it holds with no condition.
  bool offer(Expr formula, int tier, bool mayDepend = false);

  Bank& bank;
  const Loop& loop;
  const Exprs& parameters;
  const bool isInner;
  Evaluator evaluator;
  /// The variables in scope that it changes, and those that it does not.
  Exprs targets;
  Exprs fixed;
  /// The integers among the targets, those that go in even steps first.
  Exprs counters;
  std::size_t steady = 0;
  /// For some targets: what they start from.
  std::map<Expr, Expr> starts;
  /// What the guard compares the counters with.
  Exprs limits;
  std::vector<Turn> turns;
  /// What is asked of it, after it or in it, or was known before it.
  Exprs goals;
  /// Small goals, and the guesses of other loops. They are tried only as they stand.
  Exprs inheritedGoals;
  /// Each test in its body.
  Exprs tests;
  /// The first is `true`.
  std::vector<Condition> conditions;
  std::vector<Guess> guesses;

 private:
  Expr named(Expr value, const Replacement& state) const;
  Exprs branchesSinceHead(const Facts& facts, Replacement& solved) const;
  void readTurns(const LoopConditions& own);
  void readGoals(const Callable& member, const Conditions& all,
                 const std::map<const Loop*, std::vector<Guess>>& inherited);
  void addGoal(Expr formula);
  void addInstancesOf(Expr goal);
  void addConditions();

  const LoopConditions& own_;
  const Samples& all_;
  std::vector<const Sample*> samples_;
  std::unordered_map<Expr, Column> columns_;
  std::map<Expr, bool> offered_;
  Exprs seenGoals_;
  /// The parts of the heap that it writes, or if that is not known, the heap.
  Exprs written_;
};

}  // namespace cinch::dafny
