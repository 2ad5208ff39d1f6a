#include "prover/search/proof_search.h"

namespace cinch {
namespace {

/// For a first try with no lemma, which is all that many goals need.
constexpr std::int64_t kPlainSteps = 4000;
constexpr std::int64_t kAdmissionSteps = 300000;

}  // namespace

void ProofSearch::restart() {
  agenda_ = std::make_unique<Agenda>(knowledge_.session, plain_ ? none_ : knowledge_.sources, goal_);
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
  } else if (admission.unfinished() && admission.resume(steps / 2)) {
    restart();
  }
  return agenda_->run(session.spent() + steps);
}

bool ProofSearch::exhausted() const {
  return !plain_ && agenda_->exhausted() && !knowledge_.admission.unfinished();
}

}  // namespace cinch
