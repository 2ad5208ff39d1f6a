#include "prover/search/proof_search.h"

#include <limits>

#include "prover/search/relevance.h"

namespace cinch {

StuckGoal ProofSearch::stuckGoal() const {
  const std::optional<StuckGoal> present = agenda_ ? agenda_->stuckGoal() : std::nullopt;
  return present.value_or(stuck_.value_or(StuckGoal{{{clauseOf(goal_), {}}}}));
}

void ProofSearch::restart() {
  if (agenda_) stuck_ = stuckGoal();
  agenda_ = knowledge_.agendaFor(part_, "the problem", !plain_);
  for (const Term hint : hints_) agenda_->addHint(hint);
}

std::optional<Theorem> ProofSearch::run(std::int64_t steps) {
  std::optional<Theorem> theorem = search(steps);
  if (part_ == goal_) return theorem;
  const auto whole = theorem ? knowledge_.session.kernel.conclude(goal_, {{*theorem, {}}},
                                                                  std::numeric_limits<int>::max())
                             : std::nullopt;
  if (whole) return Kernel::induct(goal_, {}, {}, {*whole});
  // Fall back on the whole goal: the premises that were left out may contradict one another.
  if (theorem || exhausted() || searched_ > partLimit_) {
    part_ = goal_;
    restart();
  }
  return std::nullopt;
}

std::optional<Theorem> ProofSearch::search(std::int64_t steps) {
  Session& session = knowledge_.session;
  Admission& admission = knowledge_.admission;
  if (!agenda_) {
    part_ = relevantPartOf(goal_, session);
    partLimit_ = session.parameters.relevantPartSteps;
    if (part_ != goal_ && session.tester.fails(part_)) part_ = goal_;
    session.tester.addLandmarks(part_);
    Terms formulas = hints_;
    formulas.push_back(goal_);
    admission.admit(functionsOf(formulas), session.parameters.admissionSteps);
    restart();
    if (auto theorem = agenda_->run(session.spent() + session.parameters.plainSteps))
      return theorem;
  }
  if (std::exchange(plain_, false)) {
    admission.translateArithmetic();
    session.tester.growInputsFor(part_);
    if (part_ == goal_) {
      part_ = withoutIdleStructures(goal_, session.tester);
      partLimit_ = session.parameters.fewerPremisesSteps;
    }
    restart();
  } else if (admission.unfinished()) {
    // The goal is unlikely to be provable before its functions are admitted.
    if (admission.resume(steps * 3 / 4)) restart();
    steps /= 4;
  }
  if (!observing_ &&
      (searched_ > session.parameters.stepsBeforeObservers || agenda_->exhausted())) {
    observing_ = true;
    const Symbols observers = knowledge_.repertoire.inventFunctions(part_, session);
    admission.admitInvented(observers);
    if (!observers.empty()) restart();
  }
  searched_ += steps;
  return agenda_->run(session.spent() + steps);
}

bool ProofSearch::exhausted() const {
  return observing_ && agenda_->exhausted() && !knowledge_.admission.unfinished();
}

}  // namespace cinch
