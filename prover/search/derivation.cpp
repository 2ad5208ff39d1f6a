#include "prover/search/derivation.h"

#include <map>
#include <set>

#include "rewrite/formula.h"

namespace cinch {
namespace {

constexpr unsigned kTrimBudget = 2000000;

void collect(const Theorem& theorem, std::set<const Step*>& seen, std::vector<Theorem>& order) {
  if (!seen.insert(&theorem.step()).second) return;
  for (const Theorem& premise : premisesOf(theorem.step())) collect(premise, seen, order);
  order.push_back(theorem);
}

/// Rebuilds a derivation from the top down, so that what is no longer cited is never visited.
/// Where the solver gives no core, the step stays as it was.
class Trimmer {
 public:
  Trimmer(const Kernel& kernel, Solver& solver) : kernel_(kernel), solver_(solver) {}

  Theorem trim(const Theorem& theorem) {
    if (const auto found = done_.find(&theorem.step()); found != done_.end()) return found->second;
    std::optional<Theorem> result;
    if (const auto* concluded = std::get_if<Concluded>(&theorem.step().rule)) {
      std::vector<Substitution> none;
      result = conclude(theorem.formula(), {}, {}, none, *concluded);
    } else if (const auto* induced = std::get_if<Induced>(&theorem.step().rule)) {
      result = induct(theorem.formula(), *induced);
    } else if (const auto* admitted = std::get_if<Admitted>(&theorem.step().rule)) {
      result = admit(*admitted);
    }
    return done_.emplace(&theorem.step(), result.value_or(theorem)).first->second;
  }

 private:
  /// Proves the obligation of a case again. On success, `hypotheses` keeps only those it needs.
  std::optional<Theorem> conclude(Term goal, const Order& order, const Terms& guards,
                                  std::vector<Substitution>& hypotheses, const Concluded& step) {
    if (step.instances.empty() && hypotheses.empty()) return std::nullopt;
    if (step.instances.size() >= kLongComputation) return std::nullopt;
    Terms optional = refutationOf(goal, step.instances);
    optional.erase(optional.begin());
    for (const Substitution& change : hypotheses) {
      optional.push_back(implies(order.smaller(change, guards, goal.bank()), change(goal)));
    }
    const Answer answer =
        solver_.solve({negation(implies(guards, goal))}, optional, {}, {kTrimBudget, step.opaque});
    if (answer.status != Satisfiability::Unsatisfiable) return std::nullopt;
    std::vector<Instance> instances;
    std::vector<Substitution> needed;
    for (const std::size_t i : answer.core) {
      if (i < step.instances.size()) {
        instances.push_back({trim(step.instances[i].theorem), step.instances[i].values});
      } else {
        needed.push_back(hypotheses[i - step.instances.size()]);
      }
    }
    auto result =
        kernel_.conclude(caseObligation(goal, order, guards, needed), instances, kTrimBudget);
    if (result) hypotheses = needed;
    return result;
  }

  void trimCases(Term goal, Induced& step, CaseTree& cases, Terms& guards, std::size_t& next) {
    if (!cases.subject) {
      Theorem& leaf = step.leaves[next++];
      if (const auto* concluded = std::get_if<Concluded>(&leaf.step().rule)) {
        leaf = conclude(goal, step.order, guards, cases.calls, *concluded).value_or(leaf);
      }
    }
    for (std::size_t i = 0; i < cases.branches.size(); ++i) {
      guards.push_back(outcomeOf(cases.subject, i));
      trimCases(goal, step, cases.branches[i], guards, next);
      guards.pop_back();
    }
  }

  Theorem induct(Term goal, Induced step) {
    Terms guards;
    std::size_t next = 0;
    trimCases(goal, step, step.cases, guards, next);
    return Kernel::induct(goal, step.order, step.cases, step.leaves);
  }

  std::optional<Theorem> admit(const Admitted& step) {
    if (step.termination.descents.empty()) return std::nullopt;
    Termination termination = step.termination;
    for (Theorem& descent : termination.descents) descent = trim(descent);
    for (const Theorem& equation : kernel_.admit(step.component, termination)) {
      if (std::get<Admitted>(equation.step().rule).function == step.function) return equation;
    }
    return std::nullopt;
  }

  const Kernel& kernel_;
  Solver& solver_;
  std::map<const Step*, Theorem> done_;
};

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
  Definitions introduced;
  for (const Symbol* function : kernel.definitions().reachableFrom(functionsOf(formulas))) {
    const Definition* definition = kernel.definitions().find(function);
    if (definition != nullptr && kernel.isIntroduced(function)) introduced.add(*definition);
  }
  return introduced;
}

Theorem trim(const Theorem& root, const Kernel& kernel, Solver& solver) {
  return Trimmer(kernel, solver).trim(root);
}

}  // namespace cinch
