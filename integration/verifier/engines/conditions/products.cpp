#include "integration/verifier/engines/conditions/products.h"

#include <algorithm>

namespace cinch::verifier::conditions {
namespace {

/// A factor is compared with every eighth power of two. If a product fits 64 bits, one fits 32.
constexpr unsigned kBitsApart = 8;
constexpr unsigned kMostBits = 32;
/// A product is compared with the first so many that share a factor with it.
constexpr std::size_t kMostCompared = 6;

z3::expr within(const z3::expr& number, const z3::expr& bound) {
  return -bound <= number && number <= bound;
}

/// Where `factor` is small, the product is within that multiple of the `other`.
void addBounds(const z3::expr& factor, const z3::expr& other, const z3::expr& product,
               Exprs& laws) {
  for (unsigned bits = kBitsApart; bits <= kMostBits; bits += kBitsApart) {
    const z3::expr limit = numeral(product.ctx(), mpz_class(1) << bits);
    laws.push_back(z3::implies(within(factor, limit), within(product, limit * magnitude(other))));
  }
}

bool isQuotient(const z3::expr& term) {
  return applies(term, Z3_OP_IDIV) || applies(term, Z3_OP_MOD);
}

bool isNonlinear(const z3::expr& term) {
  const bool product = applies(term, Z3_OP_MUL) && term.is_int() && term.num_args() == 2;
  return ((product && !term.arg(0).is_numeral()) || isQuotient(term)) && !term.arg(1).is_numeral();
}

}  // namespace

z3::expr Products::of(const z3::expr& term) {
  if (!opaque_ || !isNonlinear(term)) return term;
  hides_ = true;
  const Exprs operands = argumentsOf(term);
  return call(declare("Int." + term.decl().name().str(), operands, term.get_sort()), operands);
}

Exprs Products::lawsOf(const z3::expr& term) {
  Exprs laws;
  if (opaque_ && applies(term, Z3_OP_IDIV)) addShare(term.arg(0), term.arg(1), laws);
  if (!isNonlinear(term)) return laws;
  const z3::expr a = term.arg(0);
  const z3::expr b = term.arg(1);
  if (!isQuotient(term)) {
    addProduct(a, b, laws);
    return laws;
  }
  const z3::expr quotient = of(a / b);
  const z3::expr remainder = of(z3::mod(a, b));
  addProduct(quotient, b, laws);
  laws.push_back(z3::implies(
      b != 0, a == of(quotient * b) + remainder && 0 <= remainder && remainder < magnitude(b)));
  return laws;
}

/// A share `x * y / n`, such as a percentage, is compared with `x` by way of `x * n`.
void Products::addShare(const z3::expr& dividend, const z3::expr& divisor, Exprs& laws) {
  const auto product = factors_.find(dividend.id());
  for (const z3::expr& factor : product == factors_.end() ? Exprs() : product->second) {
    addProduct(factor, divisor, laws);
  }
}

void Products::addProduct(const z3::expr& a, const z3::expr& b, Exprs& laws) {
  const z3::expr product = of(a * b);
  if (!factors_.try_emplace(product.id(), Exprs{a, b}).second) return;
  if (b.is_numeral()) return compare(a, {b, product}, laws);
  if (opaque_) laws.push_back(product == of(b * a));
  laws.push_back(z3::implies((a >= 0 && b >= 0) || (a <= 0 && b <= 0), product >= 0));
  for (const auto& [factor, other] : {std::pair(a, b), std::pair(b, a)}) {
    addBounds(factor, other, product, laws);
    compare(factor, {other, product}, laws);
    if (z3::eq(a, b)) break;
  }
}

///   `c >= 0 and x < y`   gives   `x * c + c <= y * c`, where one of `x` and `y` may be zero
void Products::compare(const z3::expr& factor, const Multiple& multiple, Exprs& laws) {
  std::vector<Multiple>& known = multiples_[factor.id()];
  if (opaque_ && known.empty()) known.push_back({factor.ctx().int_val(0), factor.ctx().int_val(0)});
  const auto grows = [&](const Multiple& x, const Multiple& y) {
    return z3::implies(factor >= 0 && x.other < y.other, x.product + factor <= y.product);
  };
  for (const Multiple& other : std::span(known).first(std::min(known.size(), kMostCompared))) {
    laws.insert(laws.end(), {grows(multiple, other), grows(other, multiple)});
    // Z3 does not know that a linear multiple is a value of the opaque function.
    if (opaque_ && (multiple.other.is_numeral() || other.other.is_numeral())) {
      laws.push_back(z3::implies(multiple.other == other.other, multiple.product == other.product));
    }
  }
  known.push_back(multiple);
}

}  // namespace cinch::verifier::conditions
