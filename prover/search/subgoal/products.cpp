#include "prover/search/subgoal/products.h"

#include <algorithm>

#include "rewrite/polynomial.h"

namespace cinch {
namespace {

bool isDivisionByATerm(Term term) {
  return term.isAny(Op::Divide, Op::Modulo) && !term[1].isValue();
}

Term quotientOf(Term division) {
  return division.bank().make(Op::Divide, division.arguments());
}

Term remainderOf(Term division) {
  return division.bank().make(Op::Modulo, division.arguments());
}

Term productOf(TermBank& bank, const Terms& factors) {
  Term product = bank.numeral(1);
  for (const Term factor : factors) product = product * factor;
  return product;
}

class ProductLaws {
 public:
  ProductLaws(Terms& query, Rewriter& rewriter, Trail& trail, Library& library)
      : query_(query),
        rewriter_(rewriter),
        trail_(trail),
        library_(library),
        bank_(query[0].bank()),
        comparisons_(subtermsWith(query, Op::AtMost)) {
    visit(query, [&](Term term) {
      if (isDivisionByATerm(term) && !term[1].is(Op::Scale) &&
          remainders_.size() < library_.parameters().maxDivisions) {
        addNew(remainders_, remainderOf(term));
      }
      return !term.isValue();
    });
  }

  void addAll() {
    const Terms products = subtermsWith(query_, Op::Multiply);
    addMultiplesOfNumbers(products);
    addOrderOfProducts();
    for (const Term remainder : remainders_) addMeaning(remainder);
    for (std::size_t i = 0; i < remainders_.size(); ++i) {
      const Term divisor = remainders_[i][1];
      excesses_.push_back(quotientOf(remainders_[i]) - multiplierIn(remainders_[i]));
      addMultiple(divisor, excesses_[i]);
      addMultiple(divisor, quotientOf(remainders_[i]));
      for (std::size_t j = 0; j < i; ++j) {
        if (remainders_[j][1] == divisor) addMultiple(divisor, excesses_[i] - excesses_[j]);
      }
      for (const Term limit : limitsOn(quotientOf(remainders_[i]))) {
        addMultiple(divisor, quotientOf(remainders_[i]) - limit);
      }
      // Another multiple of the divisor may be the same number.
      for (const Term product : products) {
        if (const Term other = cofactorOf(product, divisor)) {
          addMultiple(divisor, quotientOf(remainders_[i]) - other);
          addMultiple(divisor, quotientOf(remainders_[i]) - other + 1);
        }
      }
    }
  }

 private:
  Term variable(std::size_t index) const { return bank_.standardVariable(bank_.intSort(), index); }

  void use(Term law, const Terms& values) {
    const Substitution instance(Terms{variable(0), variable(1), variable(2)}, values);
    if (!used_.insert(instance(law)).second || !library_.theoremFor(law)) return;
    trail_.push_back({law, instance});
    query_.push_back(rewriter_.normalise(instance(law)));
  }

  /// Equal factors make equal products.
  void addSubstitution(Term factor, Term value, Term cofactor) {
    use(implies(equal(variable(0), variable(1)),
                equal(variable(0) * variable(2), variable(1) * variable(2))),
        {factor, value, cofactor});
  }

  /// `a = k * (a div k)  =>  a * b = k * ((a div k) * b)`, so linear arithmetic sees a multiple.
  void addMultiplesOfNumbers(const Terms& products) {
    for (const Term remainder : subtermsWith(query_, Op::Modulo)) {
      if (!remainder[1].is(Op::Numeral) || remainder[1].number() <= 1) continue;
      for (const Term product : products) {
        if (!holds(product.arguments(), remainder[0])) continue;
        addSubstitution(remainder[0], remainder[1].number() * quotientOf(remainder),
                        product[product[0] == remainder[0] ? 1 : 0]);
      }
    }
  }

  /// Gives compared products their signs, and orders those that share a factor. Normal forms handle
  /// equations between them.
  void addOrderOfProducts() {
    const Terms products = subtermsWith(comparisons_, Op::Multiply);
    for (std::size_t i = 0;
         products.size() <= library_.parameters().maxOrderedProducts && i < products.size(); ++i) {
      addMultiple(products[i][0], products[i][1]);
      addZero(products[i][1], products[i][0]);
      for (const Term factor : factorsOf(products[i])) {
        for (const Term other : std::span(products).first(i)) {
          if (const Term rest = cofactorOf(other, factor)) {
            const Term gap = cofactorOf(products[i], factor) - rest;
            addMultiple(factor, gap);
            addZero(gap, factor);
          }
        }
      }
    }
  }

  void addZero(Term factor, Term multiplier) {
    const Term zero = bank_.numeral(0);
    use(implies(equal(variable(1), zero), equal(variable(0) * variable(1), zero)),
        {factor, multiplier, zero});
  }

  /// The numbers that a term with `quotient` in it is said not to exceed.
  Terms limitsOn(Term quotient) const {
    Terms limits;
    for (const Term comparison : comparisons_) {
      if (comparison[1].is(Op::Numeral) && abs(comparison[1].number()) > 1 &&
          occursIn(quotient, comparison[0])) {
        addNew(limits, comparison[1]);
      }
    }
    return limits;
  }

  void addZeroRemaindersIn(Term product) {
    for (const Term factor : product.is(Op::Multiply) ? factorsOf(product) : Terms()) {
      if (holds(remainders_, factor)) addZero(cofactorOf(product, factor), factor);
    }
  }

  void addMeaning(Term remainder) {
    const Term a = variable(0);
    const Term m = variable(1);
    const Term rest = bank_.make(Op::Modulo, {a, m});
    const Term zero = bank_.numeral(0);
    const Terms values{remainder[0], remainder[1], zero};
    use(either(equal(m, zero), equal(a, m * quotientOf(rest) + rest)), values);
    use(either(equal(m, zero),
               both(atMost(zero, rest), either(lessThan(rest, m), lessThan(rest + m, zero)))),
        values);
  }

  void addMultiple(Term divisor, Term multiplier) {
    const Term m = variable(0);
    const Term k = variable(1);
    const Term zero = bank_.numeral(0);
    const Terms values{divisor, multiplier, zero};
    if (Polynomial(multiplier).monomials().size() > library_.parameters().maxMonomials) return;
    addZero(divisor, multiplier);
    const bool positive = rewriter_.normalise(lessThan(zero, divisor)).is(Op::True);
    for (const int sign : positive ? std::vector{1} : std::vector{1, -1}) {
      const Term size = mpz_class(sign) * m;
      use(implies({lessThan(zero, size), lessThan(zero, k)}, atMost(size, size * k)), values);
      use(implies({lessThan(zero, size), lessThan(k, zero)}, atMost(size * k + size, zero)),
          values);
    }
  }

  /// `product` without the factors of `divisor`, or null if it lacks one.
  Term cofactorOf(Term product, Term divisor) const {
    Terms factors = factorsOf(product);
    for (const Term factor : factorsOf(divisor)) {
      const auto found = std::ranges::find(factors, factor);
      if (found == factors.end()) return {};
      factors.erase(found);
    }
    return productOf(bank_, factors);
  }

  /// What an atom equals by the meaning of some division other than `own`, or null.
  Term expansionOf(Term atom, Term own) const {
    if (atom == own || atom == own[1]) return {};
    const Term divided = bank_.make(Op::Modulo, {atom, own[1]});
    if (divided != own && holds(remainders_, divided))
      return own[1] * quotientOf(divided) + divided;
    for (const Term step : remainders_) {
      const bool onward = holds(remainders_, bank_.make(Op::Modulo, {step, own[1]}));
      if (step[0] == atom && atom == own[0] && onward) return step[1] * quotientOf(step) + step;
    }
    const bool inner = holds(remainders_, atom) && occursIn(atom, own[0]);
    return inner ? atom[0] - atom[1] * quotientOf(atom) : Term();
  }

  /// The `k` for which the dividend is `m * k` plus something that shows no factor `m`.
  Term multiplierIn(Term remainder) {
    Terms multiples;
    Term rest = remainder[0];
    for (int depth = 0; depth < library_.parameters().maxExpansions; ++depth) {
      const Polynomial expanded(rewriter_.normalise(rest));
      if (expanded.monomials().size() > library_.parameters().maxMonomials) break;
      Terms summands;
      for (const auto& [product, coefficient] : expanded.monomials()) {
        if (const Term cofactor = cofactorOf(product, remainder[1])) {
          multiples.push_back(coefficient * cofactor);
        } else if (const Term other = expandedOnce(product, remainder)) {
          summands.push_back(coefficient * other);
        } else {
          addZeroRemaindersIn(product);
        }
      }
      rest = sum(bank_, summands);
    }
    return sum(bank_, multiples);
  }

  /// `product` with one factor expanded, or null.
  Term expandedOnce(Term product, Term own) {
    Terms factors = factorsOf(product);
    for (Term& factor : factors) {
      const Term value = expansionOf(factor, own);
      if (!value) continue;
      const Term atom = std::exchange(factor, bank_.numeral(1));
      const Term others = productOf(bank_, factors);
      addSubstitution(atom, value, others);
      return value * others;
    }
    return {};
  }

  Terms& query_;
  Rewriter& rewriter_;
  Trail& trail_;
  Library& library_;
  TermBank& bank_;
  Terms comparisons_;
  Terms remainders_;
  /// For each remainder: by how much its quotient exceeds the multiplier that its dividend shows.
  Terms excesses_;
  TermSet used_;
};

}  // namespace

bool dividesByATerm(const Terms& formulas) {
  return anySubterm(formulas, isDivisionByATerm);
}

void addLawsOfProducts(Terms& query, Rewriter& rewriter, Trail& trail, Library& library) {
  if (isNonlinear(query)) ProductLaws(query, rewriter, trail, library).addAll();
}

}  // namespace cinch
