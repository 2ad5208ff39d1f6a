#include "prover/lemmas/conjuncts.h"

#include <algorithm>

#include "rewrite/formula.h"

namespace cinch {
namespace {

constexpr std::size_t kMaxCandidates = 24;

}  // namespace

Term explainByConjuncts(Term pattern, const std::vector<Condition>& conditions, Samples& samples,
                        Tester& tester) {
  const Column& target = samples.columnOf(pattern);
  std::vector<Condition> kept;
  for (const Condition& condition : conditions) {
    if (condition.weight <= 1 && (target.truth & ~condition.rows) == 0 &&
        kept.size() < kMaxCandidates) {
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
  const auto holdsUp = [&](Term formula) {
    return tester.test(formula, Tester::Depth::Quick) == Tester::Result::Passed;
  };
  const auto suffices = [&](const Condition& all) {
    return all.rows == target.truth && holdsUp(implies(conjunctsOf(all.formula), pattern));
  };

  for (std::size_t i = kept.size(); i-- > 0;) {
    if (without(kept.size()).rows != target.truth) return {};
    if (!holdsUp(implies(pattern, kept[i].formula))) {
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
