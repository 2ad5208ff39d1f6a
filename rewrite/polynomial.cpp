#include "rewrite/polynomial.h"

#include <algorithm>

#include "rewrite/formula.h"
#include "rewrite/substitution.h"

namespace cinch {
namespace {

/// A product that would expand to more monomials or a higher degree than this stays an atom.
constexpr std::size_t kMaxExpansion = 4096;
constexpr std::size_t kMaxDegree = 32;
/// A sum that is larger than this as a tree may share heavily, so inner sums are read one by one.
constexpr std::uint32_t kLargestSum = 1U << 16;

Term productOf(Term a, Term b) {
  Terms factors = factorsOf(a);
  append(factors, factorsOf(b));
  std::sort(factors.begin(), factors.end());
  Term product = factors.back();
  for (std::size_t i = factors.size() - 1; i-- > 0;) product = factors[i] * product;
  return product;
}

std::size_t degreeOf(const Polynomial& polynomial) {
  std::size_t degree = 0;
  for (const auto& monomial : polynomial.monomials()) {
    degree = std::max(degree, factorsOf(monomial.product).size());
  }
  return degree;
}

}  // namespace

Terms factorsOf(Term product) {
  Terms factors;
  for (; product.is(Op::Multiply); product = product[1]) factors.push_back(product[0]);
  factors.push_back(product);
  return factors;
}

mpz_class euclideanQuotient(const mpz_class& a, const mpz_class& b) {
  mpz_class remainder;
  mpz_mod(remainder.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t());
  return (a - remainder) / b;
}

Polynomial::Polynomial(Term term) : bank_(&term.bank()) {
  add(term, 1);
}

Polynomial Polynomial::difference(Term a, Term b) {
  Polynomial result(a);
  result.add(b, -1);
  return result;
}

void Polynomial::add(Term term, const mpz_class& factor) {
  switch (term.op()) {
    case Op::Numeral: constant_ += factor * term.number(); break;
    case Op::Add:
      for (const Term summand : term.arguments()) {
        if (summand.is(Op::Add) && summand.size() > kLargestSum) {
          addMonomial(summand, factor);
        } else {
          add(summand, factor);
        }
      }
      break;
    case Op::Scale: add(term[1], factor * term[0].number()); break;
    case Op::Multiply: addProduct(term, factor); break;
    default: addMonomial(term, factor);
  }
}

void Polynomial::addMonomial(Term product, const mpz_class& coefficient) {
  if (coefficient == 0) return;
  const auto place = std::partition_point(monomials_.begin(), monomials_.end(),
                                          [&](const Monomial& m) { return m.product < product; });
  if (place == monomials_.end() || place->product != product) {
    monomials_.insert(place, {product, coefficient});
    return;
  }
  place->coefficient += coefficient;
  if (place->coefficient == 0) monomials_.erase(place);
}

void Polynomial::addProduct(Term term, const mpz_class& factor) {
  if (term.size() > kLargestSum) return addMonomial(term, factor);
  const Polynomial a(term[0]);
  const Polynomial b(term[1]);
  if (a.monomials_.size() * b.monomials_.size() > kMaxExpansion ||
      degreeOf(a) + degreeOf(b) > kMaxDegree) {
    return addMonomial(term, factor);
  }
  constant_ += factor * a.constant_ * b.constant_;
  for (const auto& [y, d] : b.monomials_) addMonomial(y, factor * d * a.constant_);
  for (const auto& [x, c] : a.monomials_) {
    addMonomial(x, factor * c * b.constant_);
    for (const auto& [y, d] : b.monomials_) addMonomial(productOf(x, y), factor * c * d);
  }
}

Term Polynomial::term() const {
  Terms summands;
  for (const auto& [product, coefficient] : monomials_) summands.push_back(coefficient * product);
  if (constant_ != 0) summands.push_back(bank_->numeral(constant_));
  return sum(*bank_, summands);
}

void Polynomial::negate() {
  for (Monomial& monomial : monomials_) monomial.coefficient = -monomial.coefficient;
  constant_ = -constant_;
}

mpz_class Polynomial::makePrimitive() {
  mpz_class divisor = 0;
  for (const Monomial& monomial : monomials_) divisor = gcd(divisor, monomial.coefficient);
  if (monomials_.front().coefficient < 0) divisor = -divisor;
  for (Monomial& monomial : monomials_) monomial.coefficient /= divisor;
  constant_ = 0;
  return divisor;
}

Term Polynomial::atMostZero() const {
  if (monomials_.empty()) return bank_->truth(constant_ <= 0);
  Polynomial rest = *this;
  const mpz_class divisor = rest.makePrimitive();
  const mpz_class bound = euclideanQuotient(-constant_, abs(divisor));
  if (divisor > 0) return atMost(rest.term(), bank_->numeral(bound));
  return negation(atMost(rest.term(), bank_->numeral(-bound - 1)));
}

Term Polynomial::equalsZero() const {
  if (monomials_.empty()) return bank_->truth(constant_ == 0);
  Polynomial rest = *this;
  const mpz_class divisor = rest.makePrimitive();
  if (constant_ % divisor != 0) return bank_->truth(false);
  return equal(rest.term(), bank_->numeral(-constant_ / divisor));
}

std::optional<Term> Polynomial::solveFor(Term product) const {
  Polynomial rest(*bank_);
  rest.constant_ = constant_;
  int sign = 0;
  for (const Monomial& monomial : monomials_) {
    if (monomial.product == product && abs(monomial.coefficient) == 1) {
      sign = sgn(monomial.coefficient);
    } else if (occursIn(product, monomial.product)) {
      return std::nullopt;
    } else {
      rest.monomials_.push_back(monomial);
    }
  }
  if (sign == 0) return std::nullopt;
  if (sign > 0) rest.negate();
  return rest.term();
}

}  // namespace cinch
