#include "integration/hosts/dafny/guessing/equation.h"

#include "integration/hosts/dafny/program/simplify.h"
#include "rewrite/polynomial.h"

namespace cinch::dafny {

Expr equationFor(const Feature& target, const std::vector<Feature>& features) {
  if (target.values.empty()) return {};
  TermBank terms;
  const Term own = terms.newVariable("x", terms.intSort());
  std::map<Term, Expr> meanings{{own, target.term}};
  LinearFit fit(own, target.values);
  std::optional<Term> equation = fit.add(terms.numeral(1), Numbers(target.values.size(), 1));
  for (const Feature& feature : features) {
    if (equation || feature.term == target.term || fit.full()) continue;
    const Term name = terms.newVariable("x", terms.intSort());
    meanings[name] = feature.term;
    equation = fit.add(name, feature.values);
  }
  if (!equation || !equation->is(cinch::Op::Equal)) return {};
  const Polynomial zero = Polynomial::difference((*equation)[0], (*equation)[1]);
  const Expr none = target.term.bank().number(0);
  std::array<Linear, 2> sides{Linear(none), Linear(none)};
  const auto first = std::ranges::find(zero.monomials(), own, &Polynomial::Monomial::product);
  const int sign = first == zero.monomials().end() ? 1 : sgn(first->coefficient);
  sides[1].constant = -sign * zero.constant();
  for (const auto& [product, coefficient] : zero.monomials())
    sides[sign * coefficient > 0 ? 0 : 1].add(meanings.at(product), abs(coefficient));
  return equal(sides[0].expr(), sides[1].expr());
}

}  // namespace cinch::dafny
