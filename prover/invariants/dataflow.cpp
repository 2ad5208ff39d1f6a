#include "prover/invariants/dataflow.h"

#include <algorithm>

#include "rewrite/formula.h"
#include "rewrite/polynomial.h"

namespace cinch {

bool Dataflow::knows(Term term) const {
  return term.isGround() ||
         std::ranges::all_of(variablesOf(term), [&](Term v) { return known_.contains(v); });
}

void Dataflow::require(Term constraint) {
  append(pending_, conjunctsOf(constraint));
}

std::vector<Dataflow::Step> Dataflow::settle() {
  std::vector<Step> steps;
  for (bool progress = true; std::exchange(progress, false);) {
    for (const Term constraint : std::exchange(pending_, {})) {
      if (solve(constraint, steps)) {
        progress = true;
      } else {
        pending_.push_back(constraint);
      }
    }
  }
  return steps;
}

void Dataflow::assign(Term variable, Term value, std::vector<Step>& steps) {
  know(variable);
  steps.push_back({variable, value});
}

bool Dataflow::solve(Term constraint, std::vector<Step>& steps) {
  if (knows(constraint)) {
    steps.push_back({{}, constraint});
    return true;
  }
  const Term atom = atomOf(constraint);
  const bool positive = atom == constraint;
  if (atom.is(Op::Variable)) return solve(atom, atom.bank().truth(positive), steps);
  if (!atom.is(Op::Equal) || (!positive && !atom[0].sort()->isBool())) return false;
  for (std::size_t side = 0; side < 2; ++side) {
    const Term other = positive ? atom[1 - side] : negation(atom[1 - side]);
    if (knows(other) && solve(atom[side], other, steps)) return true;
  }
  if (atom[0].is(Op::Constructor) && atom[0].symbol() == atom[1].symbol()) {
    for (std::size_t i = 0; i < atom[0].arity(); ++i) require(equal(atom[0][i], atom[1][i]));
    return true;
  }
  return atom[0].sort()->isInt() && solveLinear(atom, steps);
}

bool Dataflow::solve(Term open, Term known, std::vector<Step>& steps) {
  if (open.is(Op::Not)) return solve(open[0], negation(known), steps);
  if (open.is(Op::Variable)) {
    assign(open, known, steps);
    return true;
  }
  if (!open.is(Op::Constructor)) return false;
  if (open.sort()->constructors.size() > 1) steps.push_back({{}, isBuiltBy(open.symbol(), known)});
  const Term parts = rebuilt(open.symbol(), known);
  for (std::size_t i = 0; i < open.arity(); ++i) require(equal(open[i], parts[i]));
  return true;
}

bool Dataflow::solveLinear(Term equation, std::vector<Step>& steps) {
  const Polynomial difference = Polynomial::difference(equation[0], equation[1]);
  auto open = difference.monomials();
  std::erase_if(open, [&](const auto& monomial) { return knows(monomial.product); });
  if (open.size() != 1 || !open[0].product.is(Op::Variable)) return false;
  const auto& [variable, coefficient] = open[0];
  if (const auto value = difference.solveFor(variable)) {
    assign(variable, *value, steps);
    return true;
  }
  TermBank& bank = equation.bank();
  const Term multiple = Polynomial::difference(coefficient * variable, difference.term()).term();
  assign(variable, bank.make(Op::Divide, {multiple, bank.numeral(coefficient)}), steps);
  steps.push_back({{}, equation});
  return true;
}

void compose(const std::vector<Dataflow::Step>& steps, Substitution& values, Terms& conditions) {
  for (const auto& [variable, value] : steps) {
    if (variable) {
      values.bind(variable, values(value));
    } else {
      conditions.push_back(values(value));
    }
  }
}

Terms casesOfFormula(Term formula) {
  const Term atom = atomOf(formula);
  const auto signedAs = [&](Term part) { return atom == formula ? part : negation(part); };
  if (atom.is(Op::Ite)) {
    return {both(atom[0], signedAs(atom[1])), both(negation(atom[0]), signedAs(atom[2]))};
  }
  Terms cases;
  if (atom.is(atom == formula ? Op::Or : Op::And)) {
    for (const Term part : atom.arguments()) cases.push_back(signedAs(part));
  }
  return cases;
}

}  // namespace cinch
