#include "prover/theorems/derivation.h"

#include <map>
#include <set>

namespace cinch {
namespace {

void collect(const Theorem& theorem, std::set<const Step*>& seen, std::vector<Theorem>& order) {
  if (!seen.insert(&theorem.step()).second) return;
  for (const Theorem& premise : premisesOf(theorem.step())) collect(premise, seen, order);
  order.push_back(theorem);
}

}  // namespace

std::vector<Theorem> premisesOf(const Step& step) {
  if (const auto* induced = std::get_if<Induced>(&step.rule)) return induced->leaves;
  if (const auto* admitted = std::get_if<Admitted>(&step.rule)) {
    return admitted->termination.descents;
  }
  std::vector<Theorem> premises;
  if (const auto* concluded = std::get_if<Concluded>(&step.rule)) {
    for (const Instance& instance : concluded->instances) premises.push_back(instance.theorem);
  }
  return premises;
}

std::vector<Theorem> derivationOf(const Theorem& root) {
  std::set<const Step*> seen;
  std::vector<Theorem> order;
  collect(root, seen, order);
  return order;
}

Definitions introducedIn(const Theorem& root, const Kernel& kernel) {
  Terms formulas;
  for (const Theorem& theorem : derivationOf(root)) formulas.push_back(theorem.formula());
  return introducedIn(formulas, kernel);
}

Definitions introducedIn(const Terms& formulas, const Kernel& kernel) {
  Definitions introduced;
  for (const Symbol* function : kernel.definitions().reachableFrom(functionsOf(formulas))) {
    const Definition* definition = kernel.definitions().find(function);
    if (definition != nullptr && kernel.isIntroduced(function)) introduced.add(*definition);
  }
  return introduced;
}

}  // namespace cinch
