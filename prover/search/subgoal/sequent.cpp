#include "prover/search/subgoal/sequent.h"

#include <algorithm>

#include "rewrite/polynomial.h"

namespace cinch {
namespace {

bool isOpaque(Term term) {
  return isCall(term) || term.isAny(Op::Selector, Op::Skolem);
}

/// Higher is solved for first. A product is last, since it would not be found in larger products.
int rankOf(Term atom) {
  if (atom.is(Op::Variable)) return 3;
  if (atom.is(Op::Multiply)) return 0;
  return atom.is(Op::Size) && atom[0].is(Op::Variable) && atom[0].sort()->isPeano() ? 1 : 2;
}

/// Solves an integer equation for a variable if it can, and otherwise for its largest call.
std::optional<std::pair<Term, Term>> solveLinear(Term equation) {
  const Polynomial difference = Polynomial::difference(equation[0], equation[1]);
  std::optional<std::pair<Term, Term>> best;
  for (const auto& monomial : difference.monomials()) {
    const Term atom = monomial.product;
    const auto value = difference.solveFor(atom);
    if (!value || atom.is(Op::Ite)) continue;
    const bool better =
        !best || (rankOf(atom) != rankOf(best->first) ? rankOf(atom) > rankOf(best->first)
                                                      : simplerThan(best->first, atom));
    if (better) best.emplace(atom, *value);
  }
  return best;
}

}  // namespace

Terms Sequent::formulas() const {
  Terms all{conclusion};
  append(all, facts);
  return all;
}

Clause Sequent::clause() const {
  Clause result{facts, conclusion};
  if (!conclusion.is(Op::False) || facts.empty()) return result;
  const auto weight = [](Term fact) { return std::pair(fact.hasCalls(), fact.size()); };
  const auto denied = std::ranges::max_element(result.premises, {}, weight);
  result.conclusion = negation(*denied);
  result.premises.erase(denied);
  return result;
}

bool Simplifier::simplify(Sequent& sequent) {
  for (int round = 1;; ++round) {
    const Progress progress = pass(sequent, round == library_.parameters().simplifierPasses);
    if (progress != Progress::Again) return progress == Progress::Proved;
  }
}

void Simplifier::permitCalls(const Sequent& sequent) {
  for (const Term call : sequent.permitted) rewriter_->permit(rewriter_->normaliseArguments(call));
}

Simplifier::Progress Simplifier::pass(Sequent& sequent, bool last) {
  rewriter_ = std::make_unique<Rewriter>(library_.rules(), &theories_, trail_, fuel_);
  for (const auto& [variable, value] : sequent.eliminated) rewriter_->bind(variable, value);
  permitCalls(sequent);
  Terms pending(sequent.facts.rbegin(), sequent.facts.rend());
  sequent.facts.clear();
  bool again = false;
  do {
    while (!pending.empty()) {
      const Term fact = pending.back();
      pending.pop_back();
      const Progress progress = absorb(fact, sequent, pending);
      if (progress == Progress::Proved) return progress;
      again = again || progress == Progress::Again;
    }
    if (conclude(sequent, pending) == Progress::Proved) return Progress::Proved;
  } while (!pending.empty());
  return again && !last ? Progress::Again : Progress::Settled;
}

// `f(x) = cons(a, b)` keeps that form, since calls on `f(x)` need its constructor to unfold.
Term Simplifier::normaliseFact(Term fact) {
  if (fact.is(Op::Equal) && fact[1].is(Op::Constructor)) {
    const Term sides = rewriter_->normaliseArguments(fact);
    if (isOpaque(sides[0]) && sides[1].is(Op::Constructor) && !occursIn(sides[0], sides[1])) {
      return sides;
    }
  }
  return rewriter_->normalise(fact);
}

std::optional<std::pair<Term, Term>> Simplifier::orientFact(Term equation) const {
  if (equation.is(Op::Tester) && equation.symbol()->owner->domain.empty()) {
    return std::pair(equation[0], equation.bank().make(equation.symbol()->owner));
  }
  if (!equation.is(Op::Equal)) return std::nullopt;
  if (equation[0].sort()->isInt()) return solveLinear(equation);
  Term from = equation[0];
  Term to = equation[1];
  const auto eliminates = [](Term a, Term b) { return a.is(Op::Variable) && !occursIn(a, b); };
  if (eliminates(from, to)) return std::pair(from, to);
  if (eliminates(to, from)) return std::pair(to, from);
  if (!isOpaque(from) || occursIn(from, to) ||
      (isOpaque(to) && library_.rules().order().greater(to, from))) {
    std::swap(from, to);
  }
  if (!isOpaque(from) || occursIn(from, to)) return std::nullopt;
  return std::pair(from, to);
}

Simplifier::Progress Simplifier::absorb(Term fact, Sequent& sequent, Terms& pending) {
  fact = normaliseFact(fact);
  if (fact.is(Op::False)) return Progress::Proved;
  if (fact.is(Op::Not) && fact[0].is(Op::Forall)) {
    trail_.push_back(
        {generalisationOf(fact[0].symbol()), {fact[0].symbol()->captured, fact[0].arguments()}});
    pending.push_back(negation(skolemised(fact[0])));
    return Progress::Settled;
  }
  if (const Terms parts = conjunctsOf(fact); parts.size() != 1) {
    pending.insert(pending.end(), parts.rbegin(), parts.rend());
    return Progress::Settled;
  }
  // The equation that gives an arithmetic call its constructor is also a fact of arithmetic.
  if (fact.is(Op::Equal) && fact[1].is(Op::Constructor) && fact[1].sort()->isPeano() &&
      library_.isArithmetic(fact[0].symbol())) {
    const Term numeric = rewriter_->normalise(fact);
    if (numeric != fact && !holds(pending, numeric)) pending.push_back(numeric);
  }
  rewriter_->assume(fact);
  Term key = atomOf(fact);
  const bool bound = key.is(Op::AtMost);
  if (const auto value = bound ? rewriter_->bounds().valueOf(key[0]) : std::nullopt) {
    fact = equal(key[0], fact.bank().numeral(*value));
  }
  const bool empty =
      fact.is(Op::Equal) && fact[0].is(Op::Size) && fact[1] == fact.bank().numeral(0);
  if (const Sort sort = empty ? fact[0][0].sort() : nullptr;
      empty && sort->constructors.size() == 2 && sort->base->domain.empty() &&
      sort->family.size() == 1 && sort->recursive) {
    pending.push_back(isBuiltBy(sort->base, fact[0][0]));
  }
  if (bound) key = key[0];
  const auto rule = orientFact(fact);
  if (rule) {
    key = rule->first;
    rewriter_->bind(key, rule->second);
    permitCalls(sequent);
  }
  const bool rewritesEarlier =
      sequent.facts.size() <= library_.parameters().maxInterreduced &&
      std::ranges::any_of(sequent.facts, [&](Term earlier) {
        // Two bounds on one sum both stay, and neither rewrites the other.
        return occursIn(key, earlier) &&
               (rule || !bound || !atomOf(earlier).is(Op::AtMost) || atomOf(earlier)[0] != key);
      });
  if (rule && key.is(Op::Variable) && !sequent.eliminated.find(key)) {
    sequent.eliminated.bind(key, rule->second);
  } else {
    sequent.facts.insert(rewritesEarlier ? sequent.facts.begin() : sequent.facts.end(), fact);
  }
  return rewritesEarlier ? Progress::Again : Progress::Settled;
}

// Leaves a conclusion that is no disjunction, no negation and no quantified formula.
Simplifier::Progress Simplifier::conclude(Sequent& sequent, Terms& pending) {
  Term& conclusion = sequent.conclusion;
  conclusion = rewriter_->normalise(conclusion);
  while (conclusion.is(Op::Forall)) {
    trail_.push_back({generalisationOf(conclusion.symbol()),
                      {conclusion.symbol()->captured, conclusion.arguments()}});
    conclusion = rewriter_->normalise(skolemised(conclusion));
  }
  if (conclusion.is(Op::True)) return Progress::Proved;
  if (conclusion.is(Op::Or)) {
    const Clause clause = clauseOf(conclusion);
    pending.assign(clause.premises.rbegin(), clause.premises.rend());
    conclusion = clause.conclusion;
  } else if (conclusion.is(Op::Not) && !conclusion[0].is(Op::AtMost)) {
    pending.push_back(conclusion[0]);
    conclusion = conclusion.bank().truth(false);
  }
  return Progress::Settled;
}

Term canonicalForm(Term formula, const Library& library, Theories& theories) {
  // The normal form depends on the order of the variables, and that on the normal form.
  for (int round = 0; round < 2; ++round) {
    Trail unused;
    Sequent sequent{{}, formula, {}, {}};
    if (Simplifier(library, theories, unused).simplify(sequent)) return formula.bank().truth(true);
    Clause clause = sequent.clause();
    std::ranges::sort(clause.premises, simplerThan);
    formula = standardRenaming(both(clause.conclusion, clause.formula()))(clause.formula());
  }
  return formula;
}

}  // namespace cinch
