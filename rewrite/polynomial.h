// Integer terms as sums of monomials, and the normal form of comparisons between them.
#pragma once

#include <optional>

#include "rewrite/term_bank.h"

namespace cinch {

/// A sum of products of atoms. An atom is any integer term that is not a sum or a product.
class Polynomial {
 public:
  /// `product` is an atom or a right-nested product of atoms, oldest first.
  struct Monomial {
    Term product;
    mpz_class coefficient;

    bool operator==(const Monomial& other) const {
      return product == other.product && coefficient == other.coefficient;
    }
  };

  explicit Polynomial(Term term);
  static Polynomial difference(Term a, Term b);

  Term term() const;
  const std::vector<Monomial>& monomials() const { return monomials_; }
  const mpz_class& constant() const { return constant_; }
  void negate();

  /// The normal form of `this <= 0`: a constant, or a possibly negated `sum <= numeral` whose
  /// coefficients have no common factor and start with a positive one.
  Term atMostZero() const;
  /// The normal form of `this = 0`, in the same way.
  Term equalsZero() const;
  /// What `product` equals if this is zero, provided that its coefficient is 1 or -1 and that it
  /// occurs nowhere else.
  std::optional<Term> solveFor(Term product) const;

 private:
  explicit Polynomial(TermBank& bank) : bank_(&bank) {}
  void add(Term term, const mpz_class& factor);
  void addMonomial(Term product, const mpz_class& coefficient);
  void addProduct(Term term, const mpz_class& factor);
  /// Drops the constant, and divides the rest by what is returned to bring it to normal form.
  mpz_class makePrimitive();

  TermBank* bank_;
  std::vector<Monomial> monomials_;
  mpz_class constant_;
};

/// The atoms that a monomial multiplies.
Terms factorsOf(Term product);

/// Division as SMT-LIB defines it: the remainder is never negative.
mpz_class euclideanQuotient(const mpz_class& a, const mpz_class& b);

}  // namespace cinch
