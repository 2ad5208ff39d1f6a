#include "integration/verifier/engines/conditions/induction.h"

#include "integration/verifier/engines/procedures/evaluator.h"

namespace cinch::verifier::conditions {
namespace {

constexpr std::int64_t kStepsForTermination = 300000;

/// An entry has premises only once its inputs are screened, which is why those count as spare too.
void collect(std::span<const Step> steps, Induction::Goal& goal) {
  for (const Step& step : steps) {
    const bool spare =
        step.is(Step::Kind::Check) || step.is(Step::Kind::Know) || step.is(Step::Kind::Screen);
    if (!spare && !step.is(Step::Kind::Restrict)) continue;
    Exprs& facts = spare ? goal.spare : goal.premises;
    for (const z3::expr& conjunct : conjunctsOf(step.formula)) {
      facts.push_back(implied(step.guard, conjunct));
    }
  }
}

/// The definition, on arguments that have their types and meet the precondition.
z3::expr equationOf(const Procedure& procedure) {
  Induction::Goal goal;
  collect(procedure.body.premises, goal);
  const z3::expr& result = procedure.body.result;
  return implied(allOf(result.ctx(), joined(goal.premises, goal.spare)),
                 result == procedure.body.value);
}

/// A goal about a range mostly fixes its start and varies its end, so it is built from the end.
z3::expr bodyForInduction(const Definition& definition, Lists& lists) {
  const z3::expr& head = definition.head;
  return lists.isCallOf(ListFunction::Range, head) ? lists.rangeFromItsEnd(head) : definition.body;
}

}  // namespace

Induction::Induction(Encoding& encoding, const CallSites& sites, Settings settings)
    : encoding_(encoding),
      safety_(encoding, sites),
      tactic_(encoding.context, std::move(settings)) {
  for (const Procedure& procedure : encoding.procedures) {
    if (procedure.is(Procedure::Role::Function) && procedure.component.recursive &&
        !z3::eq(procedure.body.result, procedure.body.value)) {
      recursions_[procedure.body.result.decl().id()] = &procedure;
    }
  }
}

Exprs Induction::equationsFor(const Exprs& formulas, const Budget& budget) {
  Exprs equations;
  walk(formulas, [&](const z3::expr& term) {
    const auto found = term.is_app() ? recursions_.find(term.decl().id()) : recursions_.end();
    if (found == recursions_.end()) return true;
    const Procedure& procedure = *found->second;
    const z3::expr equation = equationOf(procedure);
    const auto [total, added] = total_.try_emplace(&procedure);
    if (added) {
      total->second =
          prove({}, equation, budget.part(0, kStepsForTermination)).status == Status::Proved;
    }
    if (!total->second && budget.spent()) {
      total_.erase(total);
    } else if (total->second) {
      equations.push_back(substituted(equation, procedure.parameters, argumentsOf(term)));
    }
    return true;
  });
  return equations;
}

Induction::Goal Induction::goalFor(const Chain& chain, const Place* place) {
  Goal goal;
  std::optional<Step> last;
  for (const auto& [procedure, index] : chain) {
    const Instance instance = procedure->at(last ? last->arguments : procedure->parameters);
    collect(instance.premises, goal);
    collect(std::span(instance.steps).first(index), goal);
    last = instance.steps[index];
    goal.premises = joined(goal.premises, conjunctsOf(last->guard));
  }
  if (last->is(Step::Kind::Call)) {
    goal.conclusions = {safety_.of(*last, place, false), safety_.of(*last, place, true)};
  } else if (last->formula.is_false() && !goal.premises.empty()) {
    goal.conclusions = {negated(goal.premises.back())};
    goal.premises.pop_back();
  } else {
    goal.conclusions = {last->formula};
  }
  goal.open = define(allOf(encoding_.context,
                           joined(joined(goal.premises, goal.spare), {goal.conclusions.front()})));
  return goal;
}

bool Induction::define(const z3::expr& formula) {
  bool recursive = false;
  walk({formula}, [&](const z3::expr& term) {
    const Definition* definition = encoding_.definitions.find(term);
    if (definition == nullptr) return true;
    const auto [entry, added] = defined_.emplace(definition, definition->recursive);
    if (added) {
      const z3::expr body = bodyForInduction(*definition, encoding_.lists);
      tactic_.define(definition->head, body);
      entry->second = define(body) || definition->recursive;
    }
    recursive = recursive || entry->second;
    return true;
  });
  return recursive;
}

Induction::Attempt Induction::prove(const Exprs& premises, const z3::expr& conclusion,
                                    const Budget& budget) {
  const z3::expr formula = implied(allOf(encoding_.context, premises), conclusion);
  define(formula);
  Search result = budget.search(tactic_, [&] { return tactic_.prove(formula); });
  if (result.cutoff == Cutoff::Memory) throw std::bad_alloc();
  return {std::move(result), tactic_.stuck()};
}

bool Induction::addBrokenFact(Goal& goal, const z3::model& model) const {
  const auto broken = std::ranges::find_if(goal.spare, [&](const z3::expr& fact) {
    const std::optional<z3::expr> value = evaluate(fact, model, encoding_.definitions);
    return value && value->is_false();
  });
  if (broken == goal.spare.end()) return false;
  goal.premises.insert(goal.premises.begin(), *broken);
  goal.spare.erase(broken);
  return true;
}

Induction::Attempt Induction::attempt(Goal& goal, const Budget& budget) {
  // A fact may be needed though no counterexample is found without it.
  const std::int64_t reserve = budget.round == 0 || goal.spare.empty() ? 0 : budget.left() / 4;
  const Budget sparing = budget.part(budget.round, budget.left() - reserve);
  Attempt result = prove(goal.premises, goal.conclusions.front(), sparing);
  while (result.status == Status::Refuted) {
    if (!addBrokenFact(goal, result.model.value())) {
      goal.open = goal.conclusions.size() > 1;
      if (!goal.open) return result;
      goal.conclusions.erase(goal.conclusions.begin());
    }
    result = prove(goal.premises, goal.conclusions.front(), sparing);
  }
  if (result.status == Status::Proved) return result;
  goal.open = result.wasCutShort() || (budget.round == 0 && !goal.spare.empty());
  if (reserve == 0) return result;
  Attempt full = prove(joined(goal.spare, goal.premises), goal.conclusions.back(), budget);
  goal.open = full.status == Status::Unknown && (goal.open || full.wasCutShort());
  return full.status == Status::Unknown ? result : full;
}

}  // namespace cinch::verifier::conditions
