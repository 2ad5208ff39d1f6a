#include "rewrite/formula.h"

#include "rewrite/substitution.h"

namespace cinch {
namespace {

/// Beyond this many operands a nested connective stays nested, so that long chains stay linear.
constexpr std::size_t kMaxFlattened = 32;

Term connective(TermBank& bank, Op op, const Terms& formulas) {
  const Term unit = bank.truth(op == Op::And);
  Terms operands;
  for (const Term formula : formulas) {
    if (formula == unit) continue;
    if (formula == bank.truth(op != Op::And)) return formula;
    if (formula.is(op) && formula.arity() <= kMaxFlattened) {
      append(operands, formula.arguments());
    } else {
      operands.push_back(formula);
    }
  }
  if (operands.empty()) return unit;
  return operands.size() == 1 ? operands[0] : bank.make(op, operands);
}

void collectConjuncts(Term formula, Terms& conjuncts, TermSet& seen) {
  if (formula.is(Op::True) || !seen.insert(formula).second) return;
  if (formula.is(Op::And)) {
    for (const Term part : formula.arguments()) collectConjuncts(part, conjuncts, seen);
  } else if (formula.is(Op::Not) && formula[0].is(Op::Or)) {
    for (const Term part : formula[0].arguments()) {
      collectConjuncts(negation(part), conjuncts, seen);
    }
  } else {
    conjuncts.push_back(formula);
  }
}

}  // namespace

Term negation(Term formula) {
  if (formula.is(Op::Not)) return formula[0];
  if (formula.isAny(Op::True, Op::False)) return formula.bank().truth(formula.is(Op::False));
  return formula.bank().make(Op::Not, {formula});
}

Term conjunction(TermBank& bank, const Terms& formulas) {
  return connective(bank, Op::And, formulas);
}

Term disjunction(TermBank& bank, const Terms& formulas) {
  return connective(bank, Op::Or, formulas);
}

Term both(Term a, Term b) {
  return conjunction(a.bank(), {a, b});
}

Term either(Term a, Term b) {
  return disjunction(a.bank(), {a, b});
}

Term implies(Term premise, Term conclusion) {
  return either(negation(premise), conclusion);
}

Term implies(const Terms& premises, Term conclusion) {
  Terms disjuncts;
  for (const Term premise : premises) disjuncts.push_back(negation(premise));
  disjuncts.push_back(conclusion);
  return disjunction(conclusion.bank(), disjuncts);
}

Term equal(Term a, Term b) {
  return a.bank().make(Op::Equal, {a, b});
}

Term distinct(const Terms& operands) {
  Terms pairs;
  for (std::size_t i = 0; i < operands.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) pairs.push_back(negation(equal(operands[j], operands[i])));
  }
  return conjunction(operands[0].bank(), pairs);
}

Term ite(Term condition, Term then, Term otherwise) {
  if (condition.is(Op::True) || then == otherwise) return then;
  if (condition.is(Op::False)) return otherwise;
  return condition.bank().make(Op::Ite, {condition, then, otherwise});
}

Term sum(TermBank& bank, const Terms& summands) {
  if (summands.empty()) return bank.numeral(0);
  return summands.size() == 1 ? summands[0] : bank.make(Op::Add, summands);
}

Term operator+(Term a, Term b) {
  return a.bank().make(Op::Add, {a, b});
}

Term operator+(Term a, long b) {
  return b == 0 ? a : a + a.bank().numeral(b);
}

Term operator-(Term a, Term b) {
  return a + mpz_class(-1) * b;
}

Term operator*(Term a, Term b) {
  if (a.is(Op::Numeral)) return a.number() * b;
  if (b.is(Op::Numeral)) return b.number() * a;
  return a.bank().make(Op::Multiply, {a, b});
}

Term operator*(const mpz_class& factor, Term term) {
  TermBank& bank = term.bank();
  if (term.is(Op::Numeral)) return bank.numeral(factor * term.number());
  return factor == 1 ? term : bank.make(Op::Scale, {bank.numeral(factor), term});
}

Term atMost(Term a, Term b) {
  return a.bank().make(Op::AtMost, {a, b});
}

Term lessThan(Term a, Term b) {
  return negation(atMost(b, a));
}

Term maximum(Term a, Term b) {
  return ite(atMost(a, b), b, a);
}

Term minimum(Term a, Term b) {
  return ite(atMost(a, b), a, b);
}

Term magnitude(Term term) {
  if (term.sort()->isInt()) return term;
  return term.bank().make(term.bank().sizeFunction(term.sort()), {term});
}

Term sizeFromFields(Term constructed) {
  Terms summands;
  for (const Term field : constructed.arguments()) {
    if (constructed.sort()->inFamily(field.sort())) summands.push_back(magnitude(field));
  }
  if (!summands.empty()) summands.push_back(constructed.bank().numeral(1));
  return sum(constructed.bank(), summands);
}

Term application(Term function, const Terms& arguments) {
  const std::vector<Sort>& rank = function.sort()->arguments;
  std::vector<Sort> domain{function.sort()};
  domain.insert(domain.end(), rank.begin(), rank.end() - 1);
  Terms all{function};
  append(all, arguments);
  return function.bank().make(function.bank().builtin(Op::Apply, domain, rank.back()), all);
}

Term isBuiltBy(const Symbol* constructor, Term subject) {
  return subject.bank().make(constructor->tester, {subject});
}

Term patternFor(const Symbol* constructor, Term subject) {
  Terms fields;
  for (const Symbol* selector : constructor->selectors) {
    fields.push_back(subject.bank().fieldVariable(selector, subject));
  }
  return subject.bank().make(constructor, fields);
}

Term rebuilt(const Symbol* constructor, Term subject) {
  Terms fields;
  for (const Symbol* selector : constructor->selectors) {
    fields.push_back(subject.bank().make(selector, {subject}));
  }
  return subject.bank().make(constructor, fields);
}

Term bodyAt(Term binder, std::span<const Term> values) {
  const Symbol* symbol = binder.symbol();
  Substitution substitution(symbol->captured, binder.arguments());
  for (std::size_t i = 0; i < values.size(); ++i) substitution.bind(symbol->bound[i], values[i]);
  return substitution(symbol->body);
}

Terms freshBoundVariables(Term binder) {
  const Symbol* symbol = binder.symbol();
  Terms variables;
  for (std::size_t i = 0; i < symbol->bound.size(); ++i) {
    variables.push_back(binder.bank().newVariable(symbol->boundNames[i], symbol->bound[i].sort()));
  }
  return variables;
}

Term closureEquation(const Symbol* closure) {
  const Term function = closure->bank->make(closure, closure->captured);
  return equal(application(function, closure->bound), closure->body);
}

Term instantiationOf(const Symbol* quantifier) {
  return implies(quantifier->bank->make(quantifier, quantifier->captured), quantifier->body);
}

Term skolemised(Term quantified) {
  Terms skolems;
  for (const Symbol* skolem : quantified.symbol()->skolems) {
    skolems.push_back(quantified.bank().make(skolem, quantified.arguments()));
  }
  return bodyAt(quantified, skolems);
}

Term generalisationOf(const Symbol* quantifier) {
  const Term quantified = quantifier->bank->make(quantifier, quantifier->captured);
  return implies(skolemised(quantified), quantified);
}

Terms conjunctsOf(Term formula) {
  Terms conjuncts;
  TermSet seen;
  collectConjuncts(formula, conjuncts, seen);
  return conjuncts;
}

Clause clauseOf(Term formula) {
  if (!formula.is(Op::Or)) return {{}, formula};
  Clause clause = clauseOf(formula.arguments().back());
  Terms premises;
  for (const Term disjunct : formula.arguments().first(formula.arity() - 1)) {
    append(premises, conjunctsOf(negation(disjunct)));
  }
  append(premises, clause.premises);
  return {premises, clause.conclusion};
}

}  // namespace cinch
