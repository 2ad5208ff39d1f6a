#include "integration/server/solver/conditions.h"

#include <algorithm>

#include "rewrite/formula.h"
#include "rewrite/substitution.h"

namespace cinch {
namespace {

constexpr std::size_t kMaxPaths = 2000;

/// The variables of a formula, or if it has none, its functions.
Symbols subjectsOf(Term formula) {
  if (formula.isGround()) return functionsOf(formula);
  Symbols subjects;
  for (const Term variable : variablesOf(formula)) subjects.push_back(variable.symbol());
  return subjects;
}

class Splitter {
 public:
  /// Returns false if there are too many paths.
  bool split(Term formula) {
    if (++paths_ > kMaxPaths) return false;
    const Clause clause = clauseOf(formula);
    const std::size_t before = premises_.size();
    for (const Term premise : clause.premises) append(premises_, conjunctsOf(premise));
    bool done = true;
    if (clause.conclusion.is(Op::And)) {
      done = std::ranges::all_of(clause.conclusion.arguments(),
                                 [&](Term part) { return split(part); });
    } else {
      addNew(conditions_, implies(premisesAbout(clause.conclusion), clause.conclusion));
    }
    premises_.resize(before);
    return done;
  }

  const Terms& conditions() const { return conditions_; }

 private:
  Terms premisesAbout(Term conclusion) {
    if (conclusion.is(Op::False)) return premises_;
    Symbols relevant = subjectsOf(conclusion);
    append(relevant, functionsOf(conclusion));
    TermSet kept;
    for (bool grown = true; std::exchange(grown, false);) {
      for (const Term premise : premises_) {
        if (kept.contains(premise)) continue;
        if (!subjects_.contains(premise)) subjects_[premise] = subjectsOf(premise);
        const Symbols& subjects = subjects_.at(premise);
        if (std::ranges::find_first_of(subjects, relevant) == subjects.end()) continue;
        append(relevant, subjects);
        kept.insert(premise);
        grown = true;
      }
    }
    Terms premises = premises_;
    std::erase_if(premises, [&](Term premise) { return !kept.contains(premise); });
    return premises;
  }

  Terms premises_;
  Terms conditions_;
  TermMap<Symbols> subjects_;
  std::size_t paths_ = 0;
};

}  // namespace

Terms conditionsOf(Term formula) {
  Splitter splitter;
  return splitter.split(formula) ? splitter.conditions() : Terms{formula};
}

}  // namespace cinch
