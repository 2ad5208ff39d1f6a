// A premise about a whole that is joined from parts often holds of each part, and may let one part
// answer for the whole.
//   `ordered(app(xs, ys))`   gives   `ordered(ys)`,   and   `last(app(xs, ys)) = last(ys)`
#include <algorithm>

#include "prover/lemmas/schemas/schema.h"

namespace cinch {
namespace {

bool isJoin(Term term) {
  return term.is(Op::Function) && term.sort()->isContainer() &&
         std::ranges::count(term.symbol()->domain, term.sort()) == 2;
}

/// What `premise` might imply, where it and the `views` speak of `join` alone.
Terms inheritedFrom(Term premise, Term join, const Terms& views) {
  const Term whole =
      mapArguments(join, [](Term part) { return part.bank().newVariable("x", part.sort()); });
  const Term given = replace(premise, join, whole);
  if (variablesOf(given).size() != whole.arguments().size()) return {};
  Terms laws;
  for (const Term part : whole.arguments()) {
    if (part.sort() != whole.sort()) continue;
    laws.push_back(implies(given, replace(premise, join, part)));
    for (const Term view : views) {
      if (occursIn(view, premise)) continue;
      laws.push_back(implies(given, equal(replace(view, join, whole), replace(view, join, part))));
    }
  }
  return laws;
}

}  // namespace

Fillings heredityIn(const StuckGoal& goal, Term /*root*/, Session& session) {
  if (!goal.fromRoot) return {};
  const Clause& clause = goal.forms.front().clause;

  Fillings fillings;
  for (const Term premise : clause.premises) {
    const Terms joins = subtermsWhere(premise, isJoin);
    if (joins.size() != 1) continue;
    // A lemma may have rewritten the views of the whole away, so those of other values count too.
    Terms views;
    for (const Term view : subtermsWhere(clause.conclusion, [&](Term term) {
           return term.is(Op::Function) && term.symbol()->domain == std::vector{joins[0].sort()};
         })) {
      addNew(views, view.bank().make(view.symbol(), joins));
    }
    fillings.push_back({inheritedFrom(premise, joins[0], views), session.parameters.maxInherited});
  }
  return fillings;
}

}  // namespace cinch
