#include "rewrite/predicates.h"

#include "rewrite/formula.h"
#include "rewrite/patterns.h"

namespace cinch {
namespace {

Terms equationsBetween(Term atom, Term other) {
  Terms equations;
  for (std::size_t i = 0; i < atom.arity(); ++i) equations.push_back(equal(atom[i], other[i]));
  return equations;
}

bool isMonotone(Term formula, bool positive, const SymbolSet& group) {
  const auto isFree = [&](Term term) { return !meets(functionsOf(term), group); };
  const auto keeps = [&](Term part) { return isMonotone(part, positive, group); };
  if (isFree(formula)) return true;
  if (group.contains(formula.symbol()))
    return positive && std::ranges::all_of(formula.arguments(), isFree);
  switch (formula.op()) {
    case Op::Not: return isMonotone(formula[0], !positive, group);
    case Op::And:
    case Op::Or: return std::ranges::all_of(formula.arguments(), keeps);
    case Op::Ite: return isFree(formula[0]) && keeps(formula[1]) && keeps(formula[2]);
    case Op::Forall: return keeps(bodyAt(formula, freshBoundVariables(formula)));
    default: return false;
  }
}

/// When `rule` applies, over the arguments of `head`.
Term applicability(const InductiveRule& rule, Term head) {
  Destructuring parts;
  for (std::size_t i = 0; i < head.arity(); ++i) parts.add(rule.conclusion[i], head[i]);
  append(parts.unsolved, rule.premises);
  // What needs no further variable stays outside the quantifier, where it is quick to test.
  Terms quantified;
  for (const Term condition : parts.values(parts.unsolved))
    (variablesWithin(condition, head) ? parts.guards : quantified).push_back(condition);
  Terms open = variablesOf(quantified);
  std::erase_if(open, [&](Term variable) { return holds(head.arguments(), variable); });
  TermBank& bank = head.bank();
  if (!open.empty()) {
    parts.guards.push_back(
        negation(bank.bind(Op::Forall, open, negation(conjunction(bank, quantified)))));
  }
  return conjunction(bank, parts.guards);
}

}  // namespace

InductiveRule ruleFrom(std::string name, Term formula) {
  InductiveRule rule{.name = std::move(name), .conclusion = formula};
  for (Term before; std::exchange(before, rule.conclusion) != rule.conclusion;) {
    const Terms opened = before.is(Op::Forall) ? freshBoundVariables(before) : Terms();
    const Clause clause = clauseOf(opened.empty() ? before : bodyAt(before, opened));
    append(rule.variables, opened);
    for (const Term premise : clause.premises) append(rule.premises, conjunctsOf(premise));
    rule.conclusion = clause.conclusion;
  }
  return rule;
}

void requireMonotone(const InductiveRule& rule, const Symbols& group) {
  const SymbolSet members(group.begin(), group.end());
  const auto monotone = [&](Term formula) { return isMonotone(formula, true, members); };
  if (!monotone(rule.conclusion) || !std::ranges::all_of(rule.premises, monotone)) {
    throw IllFormed("a predicate may stand in its own rules only positively, and in no argument");
  }
}

Definition defineInductively(const Symbol* predicate, std::vector<InductiveRule> rules) {
  TermBank& bank = *predicate->bank;
  Definition definition{predicate};
  for (const Sort sort : predicate->domain) {
    const Term model = bank.standardVariable(sort, definition.parameters.size());
    definition.parameters.push_back(bank.newVariable(model.symbol()->name, sort));
  }
  const Term head = bank.make(predicate, definition.parameters);
  Terms cases;
  for (const InductiveRule& rule : rules) {
    const auto isOwn = [&](Term variable) { return holds(rule.variables, variable); };
    if (rule.conclusion.symbol() != predicate ||
        !std::ranges::all_of(variablesOf(formulaOf(rule)), isOwn)) {
      throw IllFormed("a rule is not closed, or concludes something else");
    }
    cases.push_back(applicability(rule, head));
  }
  definition.body = disjunction(bank, cases);
  bank.setRules(predicate, std::move(rules));
  return definition;
}

Term formulaOf(const InductiveRule& rule) {
  return implies(rule.premises, rule.conclusion);
}

bool mentionsInductive(Term formula) {
  return formula.bank().hasRules() &&
         std::ranges::any_of(functionsOf(formula), &Symbol::derivation);
}

Term derivationFor(Term atom) {
  return atom.bank().make(atom.symbol()->derivation, atom.arguments());
}

Term derivedBy(Term derivation) {
  return derivation.bank().make(derivation.symbol()->owner, derivation.arguments());
}

InductiveRule lastStepOf(Term derivation, std::size_t index) {
  const InductiveRule& rule = derivation.symbol()->owner->rules[index];
  const Term step = patternFor(derivation.sort()->constructors[index], derivation);
  const Substitution fields(rule.variables, step.arguments());
  return {rule.name, fields(rule.variables), fields(rule.premises), fields(rule.conclusion)};
}

Term ruleCase(Term derivation, std::size_t index) {
  const Term atom = derivedBy(derivation);
  if (index == atom.symbol()->rules.size()) return negation(atom);
  const InductiveRule step = lastStepOf(derivation, index);
  Terms facts = equationsBetween(atom, step.conclusion);
  append(facts, step.premises);
  return atom.bank().make(Op::And, {atom, conjunction(atom.bank(), facts)});
}

Term derivesEarlier(Term derivation, Term guard, const Substitution& change) {
  TermBank& bank = derivation.bank();
  const Term changed = change(derivedBy(derivation));
  Terms ways;
  int cases = 0;
  for (std::size_t i = 0; i < changed.symbol()->rules.size(); ++i) {
    if (ruleCase(derivation, i) != guard) continue;
    ++cases;
    for (const Term premise : lastStepOf(derivation, i).premises) {
      if (premise.symbol() == changed.symbol())
        ways.push_back(conjunction(bank, equationsBetween(changed, premise)));
    }
  }
  // A guard that two rules share does not tell which of them the step is by.
  return cases == 1 ? disjunction(bank, ways) : bank.truth(false);
}

}  // namespace cinch
