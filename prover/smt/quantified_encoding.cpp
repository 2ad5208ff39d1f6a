#include "prover/smt/quantified_encoding.h"

#include <algorithm>

#include "rewrite/formula.h"
#include "rewrite/substitution.h"

namespace cinch {
namespace {

bool holdsPeano(Sort sort, std::vector<Sort>& seen) {
  if (!addNew(seen, sort)) return false;
  std::vector<Sort> parts = sort->arguments;
  for (const Symbol* constructor : sort->constructors) append(parts, constructor->domain);
  return sort->isPeano() ||
         std::ranges::any_of(parts, [&](Sort part) { return holdsPeano(part, seen); });
}

}  // namespace

std::optional<z3::expr> QuantifiedEncoding::forAll(const Terms& variables, Term body) {
  z3::expr claim = open(body);
  z3::expr_vector bound(claim.ctx());
  for (const Term variable : variables) {
    bound.push_back(encoding_.encode(variable, false));
    if (variable.sort()->isPeano()) {
      claim = z3::implies(bound.back() >= 0, claim);
    } else if (std::vector<Sort> seen; holdsPeano(variable.sort(), seen)) {
      return std::nullopt;
    }
  }
  return bound.empty() ? claim : z3::forall(bound, claim);
}

z3::expr QuantifiedEncoding::translate(Term formula) {
  z3::expr plain = encoding_.encode(formula, false);
  if (formula.is(Op::Forall)) {
    const Terms variables = freshBoundVariables(formula);
    return forAll(variables, bodyAt(formula, variables)).value_or(plain);
  }
  if (!formula.sort()->isBool() || !formula.hasCalls()) return plain;
  z3::expr_vector arguments(plain.ctx());
  for (const Term argument : formula.arguments()) arguments.push_back(open(argument));
  return applyCoreOperator(formula, arguments).value_or(plain);
}

z3::expr QuantifiedEncoding::open(Term formula) {
  if (!done_.contains(formula)) done_.emplace(formula, translate(formula));
  return done_.at(formula);
}

z3::expr QuantifiedEncoding::closed(Term formula) {
  return forAll(variablesOf(formula), formula).value_or(open(formula.bank().truth(true)));
}

}  // namespace cinch
