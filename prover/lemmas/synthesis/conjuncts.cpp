// Describes a predicate by the conjunction of what it implies, as in
//   ordered(xs ++ x :: ys) = ordered(xs) and below(x, xs) and above(x, ys) and ordered(ys).
// A rare predicate is true in too few samples to fit that, so tests remove the conjuncts one by
// one (as Houdini does for invariants).
#include <algorithm>

#include "prover/lemmas/synthesis/explanations.h"

namespace cinch {

Term explainByConjuncts(Term pattern, const std::vector<Condition>& conditions, Samples& samples,
                        Tester& tester) {
  const Column& target = samples.columnOf(pattern);
  std::vector<Condition> kept;
  for (const Condition& condition : conditions) {
    if (condition.weight <= 1 && (target.truth & ~condition.rows) == 0 &&
        kept.size() < tester.parameters().maxConjuncts) {
      kept.push_back(condition);
    }
  }
  const auto without = [&](std::size_t skipped) {
    Condition all{pattern.bank().truth(true), target.known, 0};
    for (std::size_t i = 0; i < kept.size(); ++i) {
      if (i != skipped) all = {both(all.formula, kept[i].formula), all.rows & kept[i].rows, 0};
    }
    return all;
  };
  const auto suffices = [&](const Condition& all) {
    return all.rows == target.truth && tester.passes(implies(conjunctsOf(all.formula), pattern));
  };

  for (std::size_t i = kept.size(); i-- > 0;) {
    if (without(kept.size()).rows != target.truth) return {};
    if (!tester.passes(implies(pattern, kept[i].formula))) eraseAt(kept, i);
  }
  if (kept.empty() || !suffices(without(kept.size()))) return {};
  for (std::size_t i = kept.size(); i-- > 0;) {
    if (suffices(without(i))) eraseAt(kept, i);
  }
  return equal(pattern, without(kept.size()).formula);
}

}  // namespace cinch
