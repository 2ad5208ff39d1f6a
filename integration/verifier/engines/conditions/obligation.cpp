#include "integration/verifier/engines/conditions/obligation.h"

#include <algorithm>
#include <utility>

namespace cinch::verifier::conditions {
namespace {

/// How often one chain may go through one procedure.
constexpr std::ptrdiff_t kMostTurns = 2;

}  // namespace

void Obligation::expand(const CallSites& sites) {
  const Procedure& procedure = root();
  if (std::exchange(expanded_, true) || procedure.is(Procedure::Role::Entry)) return;
  if (std::ranges::count(chain_, &procedure, &Site::procedure) < kMostTurns) {
    callers_.emplace();
    for (const Site& site : sites.callersOf(&procedure)) {
      Chain longer{site};
      longer.insert(longer.end(), chain_.begin(), chain_.end());
      callers_->emplace_back(std::move(longer));
    }
  }
  if (procedure.component.recursive) {
    calls_.emplace();
    for (const Procedure* member : sites.componentOf(&procedure)) {
      for (const Site& site : sites.callersOf(member)) {
        if (site.procedure->component != procedure.component) calls_->emplace_back(Chain{site});
      }
    }
  } else if (procedure.is(Procedure::Role::Visit)) {
    const Site visit = sites.callersOf(&procedure).front();
    calls_.emplace().emplace_back(Chain{{visit.procedure, visit.index + 1}});
  }
}

bool Obligation::discharge(const Method& method, const CallSites& sites, bool wholeCalls,
                           int& allowance) {
  if (proved_ || --allowance < 0) return proved_;
  if (method(*this)) return proved_ = true;
  expand(sites);
  const auto all = [&](std::optional<std::list<Obligation>>& others) {
    return others && std::ranges::all_of(*others, [&](Obligation& other) {
             return other.discharge(method, sites, wholeCalls, allowance);
           });
  };
  if (!wholeCalls) return proved_ = all(callers_);
  return proved_ = (!root().component.recursive && all(callers_)) || all(calls_);
}

}  // namespace cinch::verifier::conditions
