#include "prover/search/agenda/divergence.h"

#include <algorithm>

#include "rewrite/substitution.h"

namespace cinch {

bool isInstanceOf(Term general, Term formula) {
  const Term conclusion = clauseOf(formula).conclusion;
  Substitution values;
  if (match(general, formula, values) || match(general, conclusion, values = {})) return true;
  return conclusion.is(Op::Equal) &&
         match(general, equal(conclusion[1], conclusion[0]), values = {});
}

bool differsOnlyInNumbers(Term a, Term b) {
  return a == b || (a.is(Op::Numeral) && b.is(Op::Numeral)) ||
         (a.symbol() == b.symbol() &&
          std::ranges::equal(a.arguments(), b.arguments(), differsOnlyInNumbers));
}

bool growsInto(Term earlier, Term later) {
  if (earlier.size() > later.size() || earlier.sort() != later.sort()) return false;
  if (earlier.op() == later.op() && later.isAny(Op::Variable, Op::Numeral)) return true;
  if (earlier.symbol() == later.symbol() &&
      std::ranges::equal(earlier.arguments(), later.arguments(), growsInto)) {
    return true;
  }
  // Below a wrapper, only its largest part is followed. That keeps the search small.
  if (later.arity() == 0 || (!later.isAny(Op::Constructor, Op::Add))) return false;
  const auto weight = [&](Term part) { return part.sort() == later.sort() ? part.size() : 0; };
  return growsInto(earlier, std::ranges::max(later.arguments(), {}, weight));
}

}  // namespace cinch
