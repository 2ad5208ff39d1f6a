// The rewriter's rules for built-in operators. Each takes arguments in normal form, and returns
// a normal form or the term itself.
#include <algorithm>

#include "rewrite/arrays.h"
#include "rewrite/formula.h"
#include "rewrite/polynomial.h"
#include "rewrite/rewriter.h"

namespace cinch {
namespace {

/// An equation between Peano numbers is written with at most this many successors.
constexpr long kMaxSuccessors = 32;
/// Longer connectives are not searched for repeated operands.
constexpr std::size_t kMaxCompared = 64;
/// The work on a shorter one is small beside that of any other step.
constexpr std::size_t kLongSum = 32;

bool isPeanoSize(Term term) {
  return term.is(Op::Size) && term[0].sort()->isPeano();
}

Term successors(Term term, long count) {
  for (; count > 0; --count) term = term.bank().make(term.sort()->successor, {term});
  return term;
}

Term orderedEqual(Term a, Term b) {
  return simplerThan(a, b) ? equal(b, a) : equal(a, b);
}

/// `|a| - |b| = 2` becomes `a = S (S b)`, so that it can substitute. Null for any other equation.
Term asPeanoEquation(Term atom) {
  if (!atom.is(Op::Equal) || abs(atom[1].number()) > kMaxSuccessors) return {};
  const long offset = atom[1].number().get_si();
  const Term sum = atom[0];
  if (isPeanoSize(sum)) {
    const Symbol* zero = sum[0].sort()->base;
    if (offset == 0) return isBuiltBy(zero, sum[0]);
    return equal(sum[0], successors(sum.bank().make(zero), offset));
  }
  if (!sum.is(Op::Add) || sum.arity() != 2 || !isPeanoSize(sum[0])) return {};
  if (!sum[1].is(Op::Scale) || sum[1][0].number() != -1) return {};
  if (sum[1][1].symbol() != sum[0].symbol()) return {};
  return orderedEqual(successors(sum[0][0], -offset), successors(sum[1][1][0], offset));
}

// ite(c, a + 1, a)  ->  a + ite(c, 1, 0)
Term withCommonPartOutside(Term choice) {
  if (!choice[1].is(Op::Add) && !choice[2].is(Op::Add)) return choice;
  const Polynomial then(choice[1]);
  const Polynomial otherwise(choice[2]);
  Terms common;
  for (const Polynomial::Monomial& monomial : then.monomials()) {
    if (holds(otherwise.monomials(), monomial)) {
      common.push_back(monomial.coefficient * monomial.product);
    }
  }
  if (common.empty()) return choice;
  const Term shared = sum(choice.bank(), common);
  return Polynomial(shared + ite(choice[0], Polynomial::difference(choice[1], shared).term(),
                                 Polynomial::difference(choice[2], shared).term()))
      .term();
}

/// Whether `part` lies strictly inside `whole`, below constructors alone.
bool isConstructedFrom(Term whole, Term part) {
  if (!whole.is(Op::Constructor) || !occursIn(part, whole)) return false;
  return std::ranges::any_of(whole.arguments(), [&](Term field) {
    return field == part || isConstructedFrom(field, part);
  });
}

}  // namespace

Term Rewriter::builtin(Term term) {
  for (const Term operand : term.arguments()) {
    if (operand.is(Op::Add) && operand.arity() >= kLongSum)
      summands_ += std::ssize(operand.arguments());
  }
  if (summands_ > mostSummands_) fuel_ = 0;
  switch (term.op()) {
    case Op::Not: return negation(term[0]);
    case Op::And:
    case Op::Or:
      return connective(term.op(), {term.arguments().begin(), term.arguments().end()}, term.bank());
    case Op::Ite: return conditional(term[0], term[1], term[2]);
    case Op::Equal: return equality(term[0], term[1]);
    case Op::AtMost: return comparison(Polynomial::difference(term[0], term[1]).atMostZero());
    case Op::Add:
    case Op::Scale:
    case Op::Multiply:
    case Op::Divide:
    case Op::Modulo: return arithmetic(term);
    case Op::Selector:
      if (term[0].symbol() == term.symbol()->owner) return term[0][term.symbol()->index];
      return term[0].is(Op::Ite) && !term[0].sort()->recursive ? intoBranches(term, 0) : term;
    case Op::Tester: return tester(term);
    case Op::Size: return size(term);
    case Op::Apply: return beta(term);
    case Op::Select: return select(term);
    case Op::Theory: return folded(term);
    default: return term;
  }
}

// a and not a  ->  false        a and a  ->  a
Term Rewriter::connective(Op op, const Terms& operands, TermBank& bank) {
  const auto join = op == Op::And ? conjunction : disjunction;
  const Term flat = join(bank, operands);
  if (!flat.is(op) || flat.arity() > kMaxCompared) return flat;
  Terms distinct;
  for (const Term operand : flat.arguments()) {
    if (holds(distinct, negation(operand))) return bank.truth(op == Op::Or);
    addNew(distinct, operand);
  }
  return lookUp(join(bank, distinct));
}

// ite(not c, a, b)  ->  ite(c, b, a)        ite(c, a, false)  ->  c and a
Term Rewriter::conditional(Term condition, Term then, Term otherwise) {
  if (condition.is(Op::Not)) return conditional(condition[0], otherwise, then);
  if (then.is(Op::Ite) && then[0] == condition) then = then[1];
  if (otherwise.is(Op::Ite) && otherwise[0] == condition) otherwise = otherwise[2];
  const Term plain = ite(condition, then, otherwise);
  if (!plain.is(Op::Ite) || condition.isValue()) return plain;
  if (plain.sort()->isInt()) return withCommonPartOutside(plain);
  if (!plain.sort()->isBool()) return plain;
  TermBank& bank = plain.bank();
  if (then.is(Op::True)) return connective(Op::Or, {condition, otherwise}, bank);
  if (then.is(Op::False)) return connective(Op::And, {negation(condition), otherwise}, bank);
  if (otherwise.is(Op::True)) return connective(Op::Or, {negation(condition), then}, bank);
  if (otherwise.is(Op::False)) return connective(Op::And, {condition, then}, bank);
  return plain;
}

// f(ite(c, a, b))  ->  ite(c, f(a), f(b))
Term Rewriter::intoBranches(Term term, std::size_t position) {
  const Term choice = term[position];
  const auto branch = [&](Term value) {
    Terms arguments(term.arguments().begin(), term.arguments().end());
    arguments[position] = value;
    return step(term.bank().make(term.symbol(), arguments));
  };
  const Term then = branch(choice[1]);
  return conditional(choice[0], then, branch(choice[2]));
}

Term Rewriter::equality(Term a, Term b) {
  if (a == b || (a.isValue() && b.isValue())) return a.bank().truth(a == b);
  const Sort sort = a.sort();
  if (sort->isInt()) return integerEquality(a, b);
  if (sort->isDatatype()) return datatypeEquality(a, b);
  if (sort->isBool()) {
    if (a.isValue()) std::swap(a, b);
    if (b.isValue()) return b.is(Op::True) ? a : negation(a);
    if (a == negation(b)) return a.bank().truth(false);
    if (a.is(Op::Not) && b.is(Op::Not)) return equality(a[0], b[0]);
  }
  return lookUp(folded(orderedEqual(a, b)));
}

// cons(a, b) = cons(c, d)  ->  a = c and b = d        x = nil  ->  is-nil(x)
Term Rewriter::datatypeEquality(Term a, Term b) {
  TermBank& bank = a.bank();
  if (a.is(Op::Constructor) && !b.is(Op::Constructor)) std::swap(a, b);
  if (b.is(Op::Constructor)) {
    if (isConstructedFrom(b, a)) return bank.truth(false);
    if (a.is(Op::Constructor) && a.symbol() != b.symbol()) return bank.truth(false);
    if (a.is(Op::Constructor) || (a.sort()->constructors.size() == 1 && !a.is(Op::Variable))) {
      Terms fields;
      for (const Symbol* selector : b.symbol()->selectors) {
        fields.push_back(equality(step(bank.make(selector, {a})), b[selector->index]));
      }
      return connective(Op::And, fields, bank);
    }
    if (b.arity() == 0 && !a.sort()->isPeano()) return step(isBuiltBy(b.symbol(), a));
  }
  if (a.sort()->isPeano()) {
    const Term left = step(magnitude(a));
    return integerEquality(left, step(magnitude(b)));
  }
  // Between values of a type with two constants, equality is equivalence.
  const Symbols& constructors = a.sort()->constructors;
  const bool twoConstants = constructors.size() == 2 && constructors[0]->domain.empty() &&
                            constructors[1]->domain.empty();
  if (twoConstants && (a.is(Op::Ite) || b.is(Op::Ite))) {
    const Term left = step(isBuiltBy(constructors[0], a));
    return equality(left, step(isBuiltBy(constructors[0], b)));
  }
  return lookUp(orderedEqual(a, b));
}

Term Rewriter::integerEquality(Term a, Term b) {
  const Term atom = comparison(Polynomial::difference(a, b).equalsZero());
  const Term peano = asPeanoEquation(atom);
  return peano ? lookUp(peano) : atom;
}

Term Rewriter::comparison(Term literal) {
  const Term atom = atomOf(literal);
  const std::optional<bool> truth = bounds_.decide(atom);
  const Term result = truth ? atom.bank().truth(*truth) : lookUp(atom);
  return literal.is(Op::Not) ? negation(result) : result;
}

Term Rewriter::arithmetic(Term term) {
  TermBank& bank = term.bank();
  if (term.isAny(Op::Divide, Op::Modulo)) {
    if (!term[0].is(Op::Numeral) || !term[1].is(Op::Numeral) || term[1].number() == 0) return term;
    const mpz_class quotient = euclideanQuotient(term[0].number(), term[1].number());
    if (term.is(Op::Divide)) return bank.numeral(quotient);
    return bank.numeral(term[0].number() - quotient * term[1].number());
  }
  const Term result = Polynomial(term).term();
  if (!term.is(Op::Multiply) || result == term) return result;
  // The solver is first asked with products as opaque terms, so it is told this identity.
  trail_.push_back({equal(term, result), {}});
  if (known_.empty()) return result;
  Terms summands;
  const Polynomial expanded(result);
  for (const auto& [product, coefficient] : expanded.monomials()) {
    summands.push_back(coefficient * (product.is(Op::Multiply) ? lookUp(product) : product));
  }
  summands.push_back(bank.numeral(expanded.constant()));
  return Polynomial(sum(bank, summands)).term();
}

// Of two constructors, only the base is tested for:  is-cons(x)  ->  not is-nil(x)
Term Rewriter::tester(Term term) {
  const Term subject = term[0];
  const Sort sort = subject.sort();
  const Symbol* constructor = term.symbol()->owner;
  if (sort->constructors.size() == 1) return term.bank().truth(true);
  if (subject.is(Op::Constructor)) return term.bank().truth(subject.symbol() == constructor);
  if (sort->constructors.size() == 2 && constructor != sort->base) {
    return negation(step(isBuiltBy(sort->base, subject)));
  }
  return subject.is(Op::Ite) && !sort->recursive ? intoBranches(term, 0) : term;
}

// |cons(x, xs)|  ->  |xs| + 1
Term Rewriter::size(Term term) {
  const Term subject = term[0];
  if (subject.is(Op::Ite)) return intoBranches(term, 0);
  if (!subject.is(Op::Constructor)) return term;
  if (!subject.sort()->isPeano()) {
    const Term pattern =
        patternFor(subject.symbol(), term.bank().standardVariable(subject.sort(), 0));
    trail_.push_back({equal(magnitude(pattern), sizeFromFields(pattern)),
                      {pattern.arguments(), subject.arguments()}});
  }
  return normalise(sizeFromFields(subject));
}

Term Rewriter::beta(Term term) {
  if (term[0].is(Op::Ite)) return intoBranches(term, 0);
  if (!term[0].is(Op::Closure) || --fuel_ < 0) return term;
  const Symbol* closure = term[0].symbol();
  Substitution values(closure->captured, term[0].arguments());
  values.complete({closure->bound, term.arguments().subspan(1)});
  trail_.push_back({closureEquation(closure), values});
  return instantiate(closure->body, values);
}

// select(store(a, i, v), j)  ->  ite(i = j, v, select(a, j))
Term Rewriter::select(Term term) {
  const Term array = term[0];
  if (array.is(Op::ConstantArray)) return array[0];
  if (isPointwise(array)) return normalise(elementOf(array, term[1]));
  if (!array.is(Op::Store)) return term;
  const Term same = equality(array[1], term[1]);
  if (same.is(Op::True)) return array[2];
  return conditional(same, array[2], step(term.bank().make(term.symbol(), {array[0], term[1]})));
}

Term Rewriter::folded(Term term) {
  const auto literal = [](Term part) { return part.isValue() || isTheoryLiteral(part); };
  if (theories_ == nullptr || term.arity() == 0 ||
      !std::ranges::all_of(term.arguments(), literal)) {
    return term;
  }
  const Term result = theories_->fold(term);
  return result ? result : term;
}

}  // namespace cinch
