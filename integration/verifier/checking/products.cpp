#include "integration/verifier/checking/products.h"

namespace cinch::verifier {
namespace {

/// A factor is compared with every eighth power of two. If a product fits 64 bits, one fits 32.
constexpr unsigned kBitsApart = 8;
constexpr unsigned kMostBits = 32;

z3::expr within(const z3::expr& number, const z3::expr& bound) {
  return -bound <= number && number <= bound;
}

}  // namespace

bool isProduct(const z3::expr& term) {
  return applies(term, Z3_OP_MUL) && term.is_int() && term.num_args() == 2 &&
         !term.arg(0).is_numeral() && !term.arg(1).is_numeral();
}

z3::expr boundsOnProduct(const z3::expr& product) {
  const z3::expr a = product.arg(0);
  const z3::expr b = product.arg(1);
  Exprs facts{z3::implies((a >= 0 && b >= 0) || (a <= 0 && b <= 0), product >= 0)};
  for (unsigned bits = kBitsApart; bits <= kMostBits; bits += kBitsApart) {
    const z3::expr limit = numeral(product.ctx(), mpz_class(1) << bits);
    facts.push_back(z3::implies(within(a, limit), within(product, limit * z3::abs(b))));
    if (z3::eq(a, b)) continue;
    facts.push_back(z3::implies(within(b, limit), within(product, limit * z3::abs(a))));
  }
  return allOf(product.ctx(), facts);
}

}  // namespace cinch::verifier
