#include "prover/goal/goal_builder.h"

#include <algorithm>

#include "rewrite/formula.h"

namespace cinch {
namespace {

/// Moves quantifiers out of the conclusion: `A => forall x. B` is `A => B` for all `x`.
Term prenex(Term formula, Terms& variables) {
  if (formula.is(Op::Forall)) {
    const Terms opened = freshBoundVariables(formula);
    append(variables, opened);
    return prenex(bodyAt(formula, opened), variables);
  }
  if (!formula.is(Op::Or) || !formula.hasCalls()) return formula;
  Terms disjuncts;
  for (const Term disjunct : formula.arguments()) {
    disjuncts.push_back(disjunct.is(Op::Forall) ? prenex(disjunct, variables) : disjunct);
  }
  return disjunction(formula.bank(), disjuncts);
}

/// Whether it reads as a case of a definition, as `(not (less zero zero))` does.
bool looksLikeDefinition(Term body, const Definitions& definitions) {
  return body.is(Op::Function) && definitions.find(body.symbol()) == nullptr &&
         std::ranges::all_of(body.arguments(), &Term::isValue);
}

}  // namespace

Statement statementOf(Term formula) {
  Statement statement{!formula.is(Op::Not), {}, atomOf(formula)};
  while (statement.body.is(Op::Forall)) {
    const Terms opened = freshBoundVariables(statement.body);
    append(statement.variables, opened);
    statement.body = bodyAt(statement.body, opened);
  }
  return statement;
}

std::optional<std::size_t> likeliestConjecture(const std::vector<const Statement*>& statements,
                                               const Definitions& definitions) {
  std::optional<std::size_t> best;
  int bestScore = 0;
  for (std::size_t i = 0; i < statements.size(); ++i) {
    const Statement& statement = *statements[i];
    if (!statement.body || (statement.universal && !statement.variables.empty())) continue;
    int score = statement.body.isGround() ? 1 : 2;
    if (!statement.universal && !looksLikeDefinition(statement.body, definitions)) {
      score = statement.variables.empty() ? 3 : 4;
    }
    if (score < bestScore) continue;
    best = i;
    bestScore = score;
  }
  return best;
}

void GoalBuilder::add(const Statement& statement) {
  if (!statement.body) return skip();
  const Term formula = statement.universal ? statement.body : negation(statement.body);
  goal_.givens.push_back({formula, statement.name});
  if (statement.generic) goal_.generic.push_back(formula);
  if (statement.universal && !statement.variables.empty()) {
    universals_.push_back(formula);
    if (!statement.triggers.empty()) triggers_.emplace_back(formula, statement.triggers);
  } else {
    append(goal_.variables, statement.variables);
    facts_.push_back(formula);
  }
}

Goal GoalBuilder::finish(const Statement* conjecture) {
  Term conclusion = bank_.truth(false);
  if (conjecture != nullptr) {
    goal_.name = conjecture->name;
    goal_.variables.insert(goal_.variables.begin(), conjecture->variables.begin(),
                           conjecture->variables.end());
    conclusion = conjecture->universal ? negation(conjecture->body) : conjecture->body;
  }
  const Substitution fixed = fixedConstants(conclusion);
  Terms premises;
  for (const Term fact : fixed(facts_)) {
    (fact.isGround() ? goal_.assumptions : premises).push_back(fact);
  }
  append(goal_.assumptions, fixed(universals_));
  for (const auto& [formula, triggers] : triggers_) {
    for (const Terms& trigger : triggers) goal_.triggers[fixed(formula)].push_back(fixed(trigger));
  }
  for (Given& given : goal_.givens) given.formula = fixed(given.formula);
  goal_.formula = prenex(implies(premises, fixed(conclusion)), goal_.variables);
  const TermSet listed(goal_.variables.begin(), goal_.variables.end());
  for (const Term variable : variablesOf(goal_.formula)) {
    if (!listed.contains(variable)) goal_.variables.push_back(variable);
  }
  return std::move(goal_);
}

/// A goal may quantify over a free constant, unless a definition or a universal assumption
/// mentions it: induction would then vary it in the goal alone.
Substitution GoalBuilder::fixedConstants(Term conclusion) const {
  if (constants_.empty()) return {};
  Terms formulas = universals_;
  append(formulas, facts_);
  formulas.push_back(conclusion);
  const Terms mentioned = variablesOf(universals_);
  const TermSet inUniversals(mentioned.begin(), mentioned.end());
  const Symbols reached = definitions_.reachableFrom(functionsOf(formulas));
  const SymbolSet inDefinitions(reached.begin(), reached.end());
  Substitution fixed;
  for (const auto& [variable, constant] : constants_) {
    if (inUniversals.contains(variable) || inDefinitions.contains(constant.symbol())) {
      fixed.bind(variable, constant);
    }
  }
  return fixed;
}

}  // namespace cinch
