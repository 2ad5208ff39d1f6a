#include "integration/verifier/engines/conditions/call_sites.h"

namespace cinch::verifier::conditions {

CallSites::CallSites(const Encoding& encoding) {
  for (const Procedure& procedure : encoding.procedures) {
    components_[procedure.component.number].push_back(&procedure);
    // What goes wrong while an input is screened only shows that it is no input.
    if (procedure.is(Procedure::Role::Validity)) continue;
    for (std::size_t i = 0; i < procedure.body.steps.size(); ++i) {
      const Step& step = procedure.body.steps[i];
      if (step.is(Step::Kind::Check)) checks_[step.place].push_back({&procedure, i});
      if (!step.is(Step::Kind::Call) && !step.is(Step::Kind::Visit)) continue;
      if (procedure.is(Procedure::Role::Library)) {
        loops_[step.callee].push_back(&procedure);
      } else {
        callers_[step.callee].push_back({&procedure, i});
      }
    }
  }
}

const std::vector<Site>& CallSites::checksOf(const Place* place) const {
  const auto found = checks_.find(place);
  return found == checks_.end() ? none_ : found->second;
}

const std::vector<Site>& CallSites::callersOf(const Procedure* procedure) const {
  const auto found = callers_.find(procedure);
  return found == callers_.end() ? none_ : found->second;
}

std::set<const Procedure*> CallSites::reaching(const Place* place) const {
  std::set<const Procedure*> found;
  Procedures pending;
  for (const Site& site : checksOf(place)) pending.push_back(site.procedure);
  while (!pending.empty()) {
    const Procedure* next = pending.back();
    pending.pop_back();
    if (!found.insert(next).second) continue;
    for (const Site& site : callersOf(next)) pending.push_back(site.procedure);
    if (loops_.contains(next)) {
      pending.insert(pending.end(), loops_.at(next).begin(), loops_.at(next).end());
    }
  }
  return found;
}

}  // namespace cinch::verifier::conditions
