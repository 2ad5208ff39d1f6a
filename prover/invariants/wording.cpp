#include "prover/invariants/wording.h"

#include <algorithm>

#include "prover/invariants/positions.h"
#include "rewrite/polynomial.h"

namespace cinch {
namespace {

/// With the cell alone on its side, and strict where that saves adding one.
Term boundOf(Term cell, const RangeEnd& end) {
  const bool shorter = !end.term.isGround() && Polynomial(end.term).constant() > 0;
  const Term before = collected(end.term + -1);
  if (end.upper) return shorter ? atMost(cell, before) : lessThan(cell, end.term);
  return shorter ? lessThan(before, cell) : atMost(end.term, cell);
}

/// With no minus sign.
Term inequalityOf(Term literal) {
  TermBank& bank = literal.bank();
  const Term atom = atomOf(literal);
  const Polynomial slack = atom == literal ? Polynomial::difference(atom[1], atom[0])
                                           : Polynomial::difference(atom[0], atom[1] + 1);
  Terms lower;
  Terms upper;
  for (const auto& [product, coefficient] : slack.monomials()) {
    (coefficient > 0 ? upper : lower).push_back(mpz_class(abs(coefficient)) * product);
  }
  const mpz_class& constant = slack.constant();
  if (constant == -1) return lessThan(sum(bank, lower), sum(bank, upper));
  if (constant != 0) {
    const bool above = upper.empty() || (constant > 0 && !lower.empty());
    (above ? upper : lower).push_back(bank.numeral(above ? constant : mpz_class(-constant)));
  }
  return atMost(sum(bank, lower), sum(bank, upper));
}

Term reworded(Term formula, const Terms& cells, const SymbolSet& given) {
  if (formula.is(Op::Forall) && !given.contains(formula.symbol())) {
    const Terms own = freshBoundVariables(formula);
    return formula.bank().bind(Op::Forall, own, reworded(bodyAt(formula, own), own, given));
  }
  if (atomOf(formula).is(Op::AtMost)) {
    const auto isInIt = [&](Term cell) { return occursIn(cell, formula); };
    if (isAboutContents(formula) || std::ranges::count_if(cells, isInIt) != 1) {
      return inequalityOf(formula);
    }
    const Term cell = *std::ranges::find_if(cells, isInIt);
    const std::optional<RangeEnd> end = endIn(formula, cell);
    return end ? boundOf(cell, *end) : inequalityOf(formula);
  }
  if (!isPropositional(formula)) return formula;
  if (formula.is(Op::Not)) return negation(reworded(formula[0], cells, given));
  return mapArguments(formula, [&](Term part) { return reworded(part, cells, given); });
}

}  // namespace

Invariants reworded(Invariants invariants, const HornSystem& system) {
  SymbolSet given;
  for (const HornClause& clause : system.clauses) {
    visitThroughBinders(Terms{clause.formula()}, [&](Term term) {
      if (term.is(Op::Forall)) given.insert(term.symbol());
      return true;
    });
  }
  for (Terms& formulas : invariants) {
    for (const Term formula : std::exchange(formulas, {}))
      addNew(formulas, reworded(formula, {}, given));
    std::ranges::stable_partition(formulas, [](Term formula) { return !isAboutContents(formula); });
  }
  return invariants;
}

}  // namespace cinch
