// Induction on integers where no definition says which way to count.
#include <algorithm>

#include "coverset/scheme.h"
#include "rewrite/formula.h"
#include "rewrite/polynomial.h"

namespace cinch {
namespace {

constexpr std::size_t kMaxAnchors = 4;

/// Cases for `variable` at, above and below `anchor`, each with a step towards it.
Scheme distanceScheme(Term variable, Term anchor) {
  const CaseTree above{{}, {}, {{{variable, variable + -1}}}};
  const CaseTree below{{}, {}, {{{variable, variable + 1}}}};
  const Term low = atMost(variable, anchor);
  return {Scheme::Kind::Integer,
          {low, {{atMost(anchor, variable), {{}, below}, {}}, above}, {}},
          {{ite(low, anchor - variable, variable - anchor)}, {}},
          {variable},
          {}};
}

/// The bounds on `variable` in the goal, and what other calls have where a call has `variable`.
Terms anchorsFor(Term variable, Term goal) {
  Terms anchors;
  const Terms calls = subtermsWith(goal, Op::Function);
  for (const Term call : calls) {
    for (const Term other : calls) {
      for (std::size_t i = 0; other.symbol() == call.symbol() && i < call.arity(); ++i) {
        if (call[i] == variable && !occursIn(variable, other[i])) addNew(anchors, other[i]);
      }
    }
  }
  for (const Term premise : clauseOf(goal).premises) {
    const Term atom = atomOf(premise);
    if (!atom.is(Op::AtMost)) continue;
    const Term strict = premise.is(Op::Not) ? atom[1] + 1 : atom[1];
    if (const auto bound = Polynomial::difference(atom[0], strict).solveFor(variable)) {
      addNew(anchors, *bound);
    }
  }
  return anchors;
}

}  // namespace

std::vector<Scheme> integerSchemesFor(Term goal, const Terms& calls) {
  std::vector<Scheme> schemes;
  for (const Term variable : variablesOf(goal)) {
    if (!variable.sort()->isInt()) continue;
    const bool counted = std::ranges::any_of(calls, [&](Term call) {
      return std::ranges::any_of(call.arguments(), [&](Term argument) {
        return argument.sort()->isInt() && !argument.hasCalls() && occursIn(variable, argument);
      });
    });
    if (!counted) continue;
    Terms anchors = anchorsFor(variable, goal);
    addNew(anchors, goal.bank().numeral(0));
    if (anchors.size() > kMaxAnchors) anchors.resize(kMaxAnchors);
    for (const Term anchor : anchors) schemes.push_back(distanceScheme(variable, anchor));
  }
  return schemes;
}

}  // namespace cinch
