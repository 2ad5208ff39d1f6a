#include "rewrite/rule_set.h"

#include <algorithm>

#include "rewrite/formula.h"
#include "rewrite/polynomial.h"
#include "rewrite/theories.h"

namespace cinch {
namespace {

bool canHeadRule(Term term) {
  if (term.isAny(Op::Size, Op::Selector, Op::Tester)) return canHeadRule(term[0]);
  return term.isAny(Op::Function, Op::Apply);
}

bool permutes(Term a, Term b) {
  Substitution forward;
  Substitution backward;
  return match(a, b, forward) && match(b, a, backward) && variablesWithin(b, a);
}

/// Whether `term` is `from` with constants for some of its variables.
bool specialises(Term from, Term term) {
  Substitution values;
  return term != from && match(from, term, values) &&
         std::ranges::all_of(values, [](const Substitution::Binding& binding) {
           return binding.second == binding.first || binding.second.isValue() ||
                  isTheoryLiteral(binding.second);
         });
}

/// The calls in `term` that specialise a call in `from`, and what stands for each in the ordering:
/// a constant, for it is as if the variable had been one all along.
TermMap<Term> specialisationsIn(Term from, Term term) {
  TermMap<Term> found;
  for (const Term call : subtermsWhere(from, canHeadRule)) {
    for (const Term part : subtermsWhere(term, [&](Term t) { return specialises(call, t); })) {
      if (!occursIn(part, from)) found[part] = from.bank().element(part.sort(), 0);
    }
  }
  return found;
}

/// A left side such as `f(x + 1)` would have to be solved for, and not matched.
bool hasOffset(Term term) {
  return anySubterm(term, [](Term part) {
    return part.is(Op::Add) && std::ranges::any_of(part.arguments(), &Term::isValue);
  });
}

/// Compares with the calls in `to` one by one. Operators around them only pass the result on.
bool dominates(Term from, Term to, const PathOrder& order) {
  if (canHeadRule(to) || to.is(Op::Variable)) return order.greater(from, to);
  return std::ranges::all_of(to.arguments(),
                             [&](Term part) { return dominates(from, part, order); });
}

/// The ways to read `conclusion` as an equation between a left side and a right side.
std::vector<std::pair<Term, Term>> orientationsOf(Term conclusion) {
  if (!conclusion.is(Op::Equal)) {
    return {{atomOf(conclusion), conclusion.bank().truth(!conclusion.is(Op::Not))}};
  }
  std::vector<std::pair<Term, Term>> orientations;
  for (const std::size_t side : {0U, 1U}) {
    const bool negated = conclusion[side].is(Op::Not);
    const Term other = conclusion[1 - side];
    orientations.emplace_back(atomOf(conclusion[side]), negated ? negation(other) : other);
  }
  if (conclusion[0].sort()->isInt()) {
    const Polynomial difference = Polynomial::difference(conclusion[0], conclusion[1]);
    for (const auto& monomial : difference.monomials()) {
      if (const auto value = difference.solveFor(monomial.product)) {
        orientations.emplace_back(monomial.product, *value);
      }
    }
  }
  return orientations;
}

}  // namespace

bool mayReplace(Term from, Term part, const PathOrder& order) {
  if (dominates(from, part, order)) return true;
  const TermMap<Term> hidden = specialisationsIn(from, part);
  return !hidden.empty() && dominates(from, replace(part, hidden), order);
}

std::optional<Rule> orient(Term formula, const PathOrder& order) {
  const Clause clause = clauseOf(formula);
  for (const auto& orientation : orientationsOf(clause.conclusion)) {
    const Term from = orientation.first;
    const Term to = orientation.second;
    if (!canHeadRule(from) || from == to || !variablesWithin(formula, from) || hasOffset(from)) {
      continue;
    }
    const bool circular =
        std::ranges::any_of(clause.premises, [&](Term premise) { return occursIn(from, premise); });
    if (circular) continue;
    if (permutes(from, to)) {
      return Rule{formula, clause.premises, from, to, Rule::Kind::Permutative};
    }
    if (!mayReplace(from, to, order)) continue;
    const bool plain = dominates(from, to, order);
    return Rule{formula, clause.premises, from, to,
                plain ? Rule::Kind::Falling : Rule::Kind::Specialising};
  }
  return std::nullopt;
}

void RuleSet::add(const Symbol* function, Unfolding unfolding) {
  CINCH_ASSERT(unfolding.parameters.size() == function->domain.size());
  unfoldings_[function] = std::make_unique<Unfolding>(std::move(unfolding));
}

void RuleSet::add(Rule rule) {
  CINCH_ASSERT(rule.from.sort() == rule.to.sort() && canHeadRule(rule.from));
  const Symbol* head = rule.from.symbol();
  rules_[head].push_back(std::move(rule));
}

const Unfolding* RuleSet::unfoldingOf(const Symbol* function) const {
  const auto found = unfoldings_.find(function);
  return found == unfoldings_.end() ? nullptr : found->second.get();
}

std::span<const Rule> RuleSet::rulesFor(const Symbol* head) const {
  const auto found = rules_.find(head);
  return found == rules_.end() ? std::span<const Rule>() : found->second;
}

bool simplerThan(Term a, Term b) {
  if (a.size() != b.size()) return a.size() < b.size();
  if (a.symbol() != b.symbol()) return a.symbol()->id < b.symbol()->id;
  for (std::size_t i = 0; i < std::min(a.arity(), b.arity()); ++i) {
    if (a[i] != b[i]) return simplerThan(a[i], b[i]);
  }
  return a.arity() < b.arity();
}

}  // namespace cinch
