#include "prover/lemmas/synthesis/conjuncts.h"

#include <algorithm>

#include "rewrite/formula.h"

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
    if (!tester.passes(implies(pattern, kept[i].formula))) {
      kept.erase(kept.begin() + static_cast<std::ptrdiff_t>(i));
    }
  }
  if (kept.empty() || !suffices(without(kept.size()))) return {};
  for (std::size_t i = kept.size(); i-- > 0;) {
    if (suffices(without(i))) kept.erase(kept.begin() + static_cast<std::ptrdiff_t>(i));
  }
  return equal(pattern, without(kept.size()).formula);
}

}  // namespace cinch
