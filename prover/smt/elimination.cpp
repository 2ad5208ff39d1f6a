#include "prover/smt/elimination.h"

#include <algorithm>

#include "rewrite/formula.h"
#include "rewrite/polynomial.h"
#include "rewrite/substitution.h"

namespace cinch {
namespace {

/// The same value as `term`.
Term folded(Term term) {
  TermBank& bank = term.bank();
  const bool built = term.arity() > 0 && term[0].is(Op::Constructor);
  switch (term.op()) {
    case Op::Not: return negation(term[0]);
    case Op::And: return conjunction(bank, {term.arguments().begin(), term.arguments().end()});
    case Op::Or: return disjunction(bank, {term.arguments().begin(), term.arguments().end()});
    case Op::Add:
    case Op::Scale: return Polynomial(term).term();
    case Op::AtMost: return Polynomial::difference(term[0], term[1]).atMostZero();
    case Op::Tester: return built ? bank.truth(term[0].symbol() == term.symbol()->owner) : term;
    case Op::Selector:
      return built && term[0].symbol() == term.symbol()->owner ? term[0][term.symbol()->index]
                                                               : term;
    case Op::Equal: break;
    default: return term;
  }
  if (term[0].sort()->isInt()) return Polynomial::difference(term[0], term[1]).equalsZero();
  const bool apart = built && term[1].is(Op::Constructor) && term[0].symbol() != term[1].symbol();
  return apart || term[0] == term[1] ? bank.truth(!apart) : term;
}

class Eliminator {
 public:
  /// Returns whether it has taken the formula as the value of a call or a variable.
  bool take(Term formula) {
    if (!formula.is(Op::Equal) || (!formula[0].is(Op::Function) && !formula[0].is(Op::Variable))) {
      return false;
    }
    return values_.emplace(formula[0], formula[1]).second;
  }

  Term operator()(Term term) {
    if (term.isValue()) return term;
    // A term that comes back to itself stays as it is there.
    if (const auto [known, added] = done_.emplace(term, term); !added) return known->second;
    const Term result = compute(term);
    return done_[term] = result;
  }

 private:
  Term compute(Term term) {
    if (const auto value = values_.find(term); value != values_.end()) {
      return (*this)(value->second);
    }
    if (term.is(Op::Ite)) {
      const Term condition = (*this)(term[0]);
      if (condition.isValue()) return (*this)(term[condition.is(Op::True) ? 1 : 2]);
    }
    const Term simpler = folded(mapArguments(term, [&](Term part) { return (*this)(part); }));
    return values_.contains(simpler) ? (*this)(simpler) : simpler;
  }

  TermMap<Term> values_;
  TermMap<Term> done_;
};

}  // namespace

Term workedOut(Term term) {
  return Eliminator()(term);
}

Terms withValuesSubstituted(const Terms& query) {
  Eliminator eliminator;
  Terms rest;
  for (const Term formula : conjunctsOf(conjunction(query.front().bank(), query))) {
    if (!eliminator.take(formula)) rest.push_back(formula);
  }
  TermSet literals;
  for (Term& formula : rest) {
    formula = eliminator(formula);
    for (const Term literal : conjunctsOf(formula)) literals.insert(literal);
  }
  const auto denied = [&](Term formula) {
    return std::ranges::all_of(conjunctsOf(negation(formula)),
                               [&](Term literal) { return literals.contains(literal); });
  };
  return std::ranges::any_of(rest, denied) ? Terms{query.front().bank().truth(false)} : rest;
}

}  // namespace cinch
