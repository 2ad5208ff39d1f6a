#include "integration/server/why3/derivations.h"

#include <algorithm>
#include <optional>

#include "rewrite/formula.h"
#include "rewrite/substitution.h"

namespace cinch::clients::why3 {
namespace {

/// With the quantifiers of its conclusion opened, and its premises taken apart.
Clause opened(Term formula) {
  Clause clause{{}, formula};
  for (Term before; clause.conclusion != before;) {
    before = clause.conclusion;
    const Clause inner =
        clauseOf(before.is(Op::Forall) ? bodyAt(before, freshBoundVariables(before)) : before);
    for (const Term premise : inner.premises) append(clause.premises, conjunctsOf(premise));
    clause.conclusion = inner.conclusion;
  }
  return clause;
}

/// What the goal says of the arguments of one premise.
class Motive {
 public:
  /// `rest` is the goal without `premise`.
  Motive(Term premise, Clause rest) : predicate_(premise.symbol()) {
    for (const Term argument : premise.arguments()) {
      const bool free = argument.is(Op::Variable) && !holds(parameters_, argument);
      parameters_.push_back(free ? argument : premise.bank().newVariable("z", argument.sort()));
      if (!free) rest.premises.insert(rest.premises.begin(), equal(parameters_.back(), argument));
    }
    Terms others = variablesOf(rest.formula());
    std::erase_if(others, [&](Term variable) { return holds(parameters_, variable); });
    claim_ =
        others.empty() ? rest.formula() : premise.bank().bind(Op::Forall, others, rest.formula());
  }

  Term at(Term call) const { return Substitution(parameters_, call.arguments())(claim_); }

  /// Why3 sees to it that the predicate stands in a premise of a rule only positively.
  Term withHypotheses(Term formula) const {
    if (formula.symbol() == predicate_) return both(formula, at(formula));
    if (!holds(functionsOf(formula), predicate_)) return formula;
    if (!formula.is(Op::Forall))
      return mapArguments(formula, [&](Term part) { return withHypotheses(part); });
    const Terms variables = freshBoundVariables(formula);
    return formula.bank().bind(Op::Forall, variables, withHypotheses(bodyAt(formula, variables)));
  }

 private:
  const Symbol* predicate_;
  Terms parameters_;
  Term claim_;
};

/// Nothing unless each of the rules is there, at the sorts of `predicate`.
std::optional<std::vector<Clause>> rulesOf(const Symbol* predicate, const Goal& goal,
                                           const Task& task) {
  const auto names = task.rules.find(predicate->name);
  if (names == task.rules.end()) return std::nullopt;
  std::vector<Clause> rules;
  for (const std::string& name : names->second) {
    const auto rule = std::ranges::find_if(goal.givens, [&](const Given& given) {
      return given.name == name && opened(given.formula).conclusion.symbol() == predicate;
    });
    if (rule == goal.givens.end()) return std::nullopt;
    rules.push_back(opened(rule->formula));
  }
  return rules;
}

}  // namespace

std::vector<Terms> inductionsOnDerivations(const Goal& goal, const Task& task) {
  Clause whole = opened(goal.formula);
  if (whole.conclusion.is(Op::Not)) {
    append(whole.premises, conjunctsOf(whole.conclusion[0]));
    whole.conclusion = goal.formula.bank().truth(false);
  }
  std::vector<Terms> inductions;
  for (const Term premise : whole.premises) {
    const auto rules =
        premise.is(Op::Function) ? rulesOf(premise.symbol(), goal, task) : std::nullopt;
    if (!rules) continue;
    Clause rest = whole;
    std::erase(rest.premises, premise);
    const Motive motive(premise, rest);
    Terms& cases = inductions.emplace_back();
    for (Clause rule : *rules) {
      for (Term& condition : rule.premises) condition = motive.withHypotheses(condition);
      cases.push_back(opened(implies(rule.premises, motive.at(rule.conclusion))).formula());
    }
  }
  return inductions;
}

}  // namespace cinch::clients::why3
