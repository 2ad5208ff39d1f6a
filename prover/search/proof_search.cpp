#include "prover/search/proof_search.h"

#include "prover/lemmas/observers.h"

namespace cinch {
namespace {

/// For a first try with no lemma, which is all that many goals need.
constexpr std::int64_t kPlainSteps = 4000;
constexpr std::int64_t kAdmissionSteps = 300000;
/// A proof in the user's own terms is the better one to read, so it gets a head start.
constexpr std::int64_t kStepsBeforeObservers = 150000;

}  // namespace

void ProofSearch::restart() {
  agenda_ =
      std::make_unique<Agenda>(knowledge_.session, plain_ ? none_ : knowledge_.sources, goal_);
  for (const Term hint : hints_) agenda_->suggest(hint);
}

std::optional<Theorem> ProofSearch::run(std::int64_t steps) {
  Session& session = knowledge_.session;
  Admission& admission = knowledge_.admission;
  if (!agenda_) {
    session.tester.addLandmarks(goal_);
    Terms formulas = hints_;
    formulas.push_back(goal_);
    admission.admit(functionsOf(formulas), kAdmissionSteps);
    restart();
    if (auto theorem = agenda_->run(session.spent() + kPlainSteps)) return theorem;
  }
  if (std::exchange(plain_, false)) {
    admission.translateArithmetic();
    restart();
  } else if (admission.unfinished()) {
    // The goal is unlikely to be provable before its functions are admitted.
    if (admission.resume(steps * 3 / 4)) restart();
    steps /= 4;
  }
  if (!observing_ && (searched_ > kStepsBeforeObservers || agenda_->exhausted())) {
    observing_ = true;
    const Symbols observers = inventObservers(goal_, session);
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
