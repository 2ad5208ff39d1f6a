#include "prover/theorems/trimmer.h"

#include <numeric>

namespace cinch {
namespace {

constexpr unsigned kTrimBudget = 2000000;
constexpr unsigned kGuessBudget = 20000;
constexpr std::size_t kLargestMinimisedCore = 30;

}  // namespace

Theorem Trimmer::trim(const Theorem& theorem) {
  if (const auto found = done_.find(&theorem.step()); found != done_.end()) {
    return found->second.second;
  }
  std::optional<Theorem> result;
  if (const auto* concluded = std::get_if<Concluded>(&theorem.step().rule)) {
    std::vector<Substitution> none;
    result = conclude(theorem.formula(), {}, {}, none, *concluded);
  } else if (const auto* induced = std::get_if<Induced>(&theorem.step().rule)) {
    result = induct(theorem.formula(), *induced);
  } else if (const auto* admitted = std::get_if<Admitted>(&theorem.step().rule)) {
    result = admit(*admitted);
  }
  const Theorem trimmed = result.value_or(theorem);
  done_.emplace(&theorem.step(), std::pair(theorem, trimmed));
  done_.emplace(&trimmed.step(), std::pair(trimmed, trimmed));
  return trimmed;
}

/// A core need not be least, and a reader takes each instance of a quantifier or a rule for a
/// witness.
void Trimmer::dropNeedlessGuesses(std::vector<std::size_t>& core, const Terms& optional,
                                  Term denial, const Concluded& step) {
  std::vector<std::size_t> guesses = core;
  std::erase_if(guesses, [&](std::size_t i) {
    const auto* meant = i < step.instances.size()
                            ? std::get_if<Meant>(&step.instances[i].theorem.step().rule)
                            : nullptr;
    return meant == nullptr || meant->binder->op == Op::Closure;
  });
  if (guesses.size() < 2 || core.size() > kLargestMinimisedCore) return;
  for (const std::size_t guess : guesses) {
    Terms query{denial};
    for (const std::size_t i : core) {
      if (i != guess) query.push_back(optional[i]);
    }
    if (solver_.unsatisfiable(query, {kGuessBudget, step.opaque})) std::erase(core, guess);
  }
}

/// Proves the obligation of a case again, unless nothing would change. On success, `hypotheses`
/// keeps only those that it needs.
std::optional<Theorem> Trimmer::conclude(Term goal, const Order& order, const Terms& guards,
                                         std::vector<Substitution>& hypotheses,
                                         const Concluded& step) {
  if (step.instances.empty() && hypotheses.empty()) return std::nullopt;
  Terms optional = refutationOf(goal, step.instances);
  optional.erase(optional.begin());
  for (const Substitution& change : hypotheses) {
    optional.push_back(implies(order.smaller(change, guards, goal.bank()), change(goal)));
  }
  // Z3 is slow to find a core of a huge query, which then keeps all that it cites.
  const Term denial = negation(implies(guards, goal));
  Answer answer{Satisfiability::Unsatisfiable, {}, std::vector<std::size_t>(optional.size())};
  std::iota(answer.core.begin(), answer.core.end(), 0);
  if (!isHuge(optional) && !isHuge({&denial, 1})) {
    answer = solver_.solve({denial}, optional, {}, {kTrimBudget, step.opaque});
  }
  if (answer.status != Satisfiability::Unsatisfiable) return std::nullopt;
  dropNeedlessGuesses(answer.core, optional, denial, step);
  std::vector<Instance> instances;
  std::vector<Substitution> needed;
  bool changed = answer.core.size() < optional.size();
  for (const std::size_t i : answer.core) {
    if (i < step.instances.size()) {
      instances.push_back({trim(step.instances[i].theorem), step.instances[i].values});
      changed = changed || &instances.back().theorem.step() != &step.instances[i].theorem.step();
    } else {
      needed.push_back(hypotheses[i - step.instances.size()]);
    }
  }
  if (!changed) return std::nullopt;
  auto result =
      kernel_.conclude(caseObligation(goal, order, guards, needed), instances, kTrimBudget);
  if (result) hypotheses = needed;
  return result;
}

void Trimmer::trimCases(Term goal, Induced& step, CaseTree& cases, Terms& guards,
                        std::size_t& next) {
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

Theorem Trimmer::induct(Term goal, Induced step) {
  Terms guards;
  std::size_t next = 0;
  trimCases(goal, step, step.cases, guards, next);
  return Kernel::induct(goal, step.order, step.cases, step.leaves);
}

std::optional<Theorem> Trimmer::admit(const Admitted& step) {
  if (step.termination.descents.empty()) return std::nullopt;
  Termination termination = step.termination;
  for (Theorem& descent : termination.descents) descent = trim(descent);
  for (const Theorem& equation : kernel_.admit(step.component, termination)) {
    if (std::get<Admitted>(equation.step().rule).function == step.function) return equation;
  }
  return std::nullopt;
}

}  // namespace cinch
