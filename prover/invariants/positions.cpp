#include "prover/invariants/positions.h"

#include <algorithm>

#include "prover/smt/solver.h"
#include "rewrite/polynomial.h"
#include "rewrite/substitution.h"

namespace cinch {
namespace {

/// Zero unless `variable` occurs in `polynomial` just as a monomial of its own.
mpz_class coefficientOf(Term variable, const Polynomial& polynomial) {
  mpz_class found = 0;
  for (const auto& [product, coefficient] : polynomial.monomials()) {
    if (product == variable) {
      found = coefficient;
    } else if (occursIn(variable, product)) {
      return 0;
    }
  }
  return found;
}

Term quotientOf(const Polynomial& dividend, const mpz_class& divisor, TermBank& bank) {
  bool exact = dividend.constant() % divisor == 0;
  Terms summands{bank.numeral(dividend.constant() / divisor)};
  for (const auto& [product, coefficient] : dividend.monomials()) {
    exact = exact && coefficient % divisor == 0;
    summands.push_back(mpz_class(coefficient / divisor) * product);
  }
  return exact ? collected(sum(bank, summands))
               : bank.make(Op::Divide, {dividend.term(), bank.numeral(divisor)});
}

Term storesDropped(Term term, TermMap<Term>& done) {
  if (const auto known = done.find(term); known != done.end()) return known->second;
  Term result;
  if (term.is(Op::Store)) {
    result = storesDropped(term[0], done);
  } else {
    result = mapArguments(term, [&](Term part) { return storesDropped(part, done); });
    if (result.is(Op::Ite)) result = ite(result[0], result[1], result[2]);
  }
  return done[term] = result;
}

}  // namespace

Term collected(Term term) {
  return term.isAny(Op::Add, Op::Scale, Op::Multiply) ? Polynomial(term).term() : term;
}

Term solvedFor(Term variable, Term pattern, Term value) {
  if (pattern == variable) return value;
  if (!pattern.sort()->isInt() || !variable.sort()->isInt()) return {};
  const mpz_class coefficient = coefficientOf(variable, Polynomial(pattern));
  if (coefficient == 0) return {};
  Polynomial multiple = Polynomial::difference(value + coefficient * variable, pattern);
  if (coefficient < 0) multiple.negate();
  return quotientOf(multiple, abs(coefficient), variable.bank());
}

std::optional<RangeEnd> endIn(Term literal, Term variable) {
  const Term atom = atomOf(literal);
  if (!atom.is(Op::AtMost) || !variable.sort()->isInt()) return std::nullopt;
  const Polynomial slack = atom == literal ? Polynomial::difference(atom[1], atom[0])
                                           : Polynomial::difference(atom[0], atom[1] + 1);
  const mpz_class coefficient = coefficientOf(variable, slack);
  if (abs(coefficient) != 1) return std::nullopt;
  const Term last = solvedFor(variable, slack.term(), variable.bank().numeral(0));
  return coefficient > 0 ? RangeEnd{false, last} : RangeEnd{true, collected(last + 1)};
}

Term withoutStores(Term term) {
  TermMap<Term> done;
  return storesDropped(term, done);
}

bool isCellRead(Term term) {
  return term.is(Op::Select) || (term.is(Op::Theory) && (term.symbol()->name == "seq.nth" ||
                                                         term.symbol()->name == "str.at"));
}

bool isAboutContents(Term term) {
  return term.hasCalls() ||
         anySubterm(term, [](Term part) { return isCellRead(part) || isProduct(part); });
}

}  // namespace cinch
