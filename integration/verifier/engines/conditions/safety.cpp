#include "integration/verifier/engines/conditions/safety.h"

#include <algorithm>
#include <ranges>

namespace cinch::verifier::conditions {

bool Safety::reaches(const Procedure* procedure, const Place* place) {
  if (!reaching_.contains(place)) {
    std::set<const Procedure*> found = sites_.reaching(place);
    for (const Place* any :
         place == nullptr ? encoding_.program.places : std::vector<const Place*>()) {
      found.merge(sites_.reaching(any));
    }
    reaching_[place] = std::move(found);
  }
  return reaching_.at(place).contains(procedure);
}

z3::expr Safety::of(const Step& call, const Place* place, bool exact) {
  if (!reaches(call.callee, place)) return encoding_.context.bool_val(true);
  return substituted(of(*call.callee, place, exact), call.callee->parameters, call.arguments);
}

z3::expr Safety::of(const Procedure& procedure, const Place* place, bool exact) {
  const std::tuple key(&procedure, place, exact);
  if (const auto known = predicates_.find(key); known != predicates_.end()) return known->second;
  z3::expr rest = encoding_.context.bool_val(true);
  // The tactic rewrites towards smaller first arguments, so a traversal has its list there.
  Exprs parameters = procedure.parameters;
  if (procedure.is(Procedure::Role::Library)) std::ranges::reverse(parameters);
  z3::expr head = encoding_.definitions.declare(
      procedure.name + (place == nullptr ? ".returns" : ".safe"), parameters, rest.get_sort());
  predicates_.emplace(key, head);
  for (const Step& step : procedure.body.steps | std::views::reverse) {
    if (step.is(Step::Kind::Check) && (place == nullptr || step.place == place)) {
      rest = both(step.fact(), rest);
    } else if (step.is(Step::Kind::Call)) {
      if (exact && !rest.is_true()) {
        rest = implied(implied(step.guard, of(step, nullptr, false)), rest);
      }
      rest = both(implied(step.guard, of(step, place, exact)), rest);
    } else if (step.is(Step::Kind::Restrict) ||
               (exact && (step.is(Step::Kind::Check) || step.is(Step::Kind::Screen)))) {
      rest = implied(step.fact(), rest);
    }
  }
  if (!procedure.component.recursive && (procedure.parameters.empty() || isPlain(rest))) {
    return predicates_.at(key) = rest;
  }
  encoding_.definitions.add({head, rest, procedure.component.recursive});
  return head;
}

}  // namespace cinch::verifier::conditions
