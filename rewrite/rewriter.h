// Brings terms to normal form under assumptions, and records which instances it used. It proves
// nothing by itself: the kernel checks that the trail implies each result.
#pragma once

#include "rewrite/bounds.h"
#include "rewrite/rule_set.h"
#include "rewrite/theories.h"

namespace cinch {

/// Why a call does not unfold.
struct Blocker {
  /// The condition to decide or the value to take apart. Null if the guards are decided, and the
  /// call only waits to be permitted.
  Term subject;
  /// The condition of the decision tree that could not be decided.
  Term atom;
  /// Whether an argument that the definition takes apart already shows its constructor.
  bool started = false;
  /// Whether an earlier split has permitted the call to unfold.
  bool permitted = false;
};

class Rewriter {
 public:
  /// Enough for any subgoal, and little enough to end a loop of rules within milliseconds.
  static constexpr int kUsualFuel = 4000;

  Rewriter(const RuleSet& rules, Theories* theories, Trail& trail, int fuel = kUsualFuel)
      : rules_(rules),
        theories_(theories),
        trail_(trail),
        fuel_(fuel),
        largestCount_(fuel / kFuelPerCount) {}

  Term normalise(Term term);
  /// Normalises below the head only.
  Term normaliseArguments(Term term);

  /// Takes a literal in normal form as true.
  void assume(Term literal);
  /// Rewrites the normal form `from` to `to`, which does not contain it.
  void bind(Term from, Term to);
  /// A recursion that is not structural could unfold as far as the assumptions reach, such as a
  /// thousand times under `n > 1000`. So it takes a step only on constants, or where permitted.
  void permit(Term call);

  std::optional<Blocker> blockerOf(Term call);
  const Bounds& bounds() const { return bounds_; }
  bool exhausted() const { return fuel_ <= 0; }

  /// Each step on a long sum goes through all of it, so a fold that adds up a thousand unknowns
  /// takes little fuel and much time. This counts that work.
  std::int64_t summands() const { return summands_; }
  /// Makes the rewriter exhausted once that count passes `most`.
  void limitSummands(std::int64_t most) { mostSummands_ = most; }

 private:
  struct TreeWalk;

  /// A call such as `pow(x, 1000)` is not written out unless the fuel is ample.
  static constexpr int kFuelPerCount = 64;

  void forgetNormalForms();
  /// The cached normal form, or null.
  Term recall(Term term);
  Term reduce(Term term);
  Term instantiate(Term pattern, const Substitution& values);
  /// The normal form of a term whose arguments are in normal form.
  Term step(Term term);
  Term stepUncached(Term term);
  Term lookUp(Term term);
  Term unfold(Term call);
  bool choose(const DecisionTree& tree, TreeWalk& walk, DecisionTree& chosen);
  Term unfolded(const DecisionTree& chosen, const Substitution& values);
  Term applyRules(Term term);
  bool conditionsHold(const Rule& rule, const Substitution& values);

  // The built-in operators, in builtin_rules.cpp.
  Term builtin(Term term);
  Term connective(Op op, const Terms& operands, TermBank& bank);
  Term conditional(Term condition, Term then, Term otherwise);
  Term intoBranches(Term term, std::size_t position);
  Term equality(Term a, Term b);
  Term datatypeEquality(Term a, Term b);
  Term integerEquality(Term a, Term b);
  Term comparison(Term literal);
  Term arithmetic(Term term);
  Term tester(Term term);
  Term size(Term term);
  Term beta(Term term);
  Term select(Term term);
  Term folded(Term term);

  const RuleSet& rules_;
  Theories* theories_;
  Trail& trail_;
  int fuel_;
  int largestCount_;
  std::int64_t summands_ = 0;
  std::int64_t mostSummands_ = std::numeric_limits<std::int64_t>::max();
  int conditionDepth_ = 0;
  TermMap<Term> known_;
  TermMap<Term> normalForms_;
  TermSet permitted_;
  Bounds bounds_;
};

}  // namespace cinch
