#include "prover/search/proof_search.h"

#include <limits>

#include "prover/search/relevance.h"

namespace cinch {
namespace {

/// For a first try with no lemma, which is all that many goals need.
constexpr std::int64_t kPlainSteps = 4000;
constexpr std::int64_t kAdmissionSteps = 300000;
/// A proof in the user's own terms is the better one to read, so it gets a head start.
constexpr std::int64_t kStepsBeforeObservers = 150000;
constexpr std::int64_t kStepsOnAPart = 3000000;
/// Only tests say that those premises are not needed.
constexpr std::int64_t kStepsWithoutBystanders = 40000;

}  // namespace

void ProofSearch::restart() {
  agenda_ = std::make_unique<Agenda>(knowledge_.session, plain_ ? none_ : knowledge_.sources, part_,
                                     "the problem");
  for (const Term hint : hints_) agenda_->suggest(hint);
}

std::optional<Theorem> ProofSearch::run(std::int64_t steps) {
  std::optional<Theorem> theorem = search(steps);
  if (part_ == goal_) return theorem;
  const auto whole = theorem ? knowledge_.session.kernel.conclude(goal_, {{*theorem, {}}},
                                                                  std::numeric_limits<int>::max())
                             : std::nullopt;
  if (whole) return Kernel::induct(goal_, {}, {}, {*whole});
  // What was left out may contradict itself.
  if (theorem || exhausted() || searched_ > patience_) {
    part_ = goal_;
    restart();
  }
  return std::nullopt;
}

std::optional<Theorem> ProofSearch::search(std::int64_t steps) {
  Session& session = knowledge_.session;
  Admission& admission = knowledge_.admission;
  if (!agenda_) {
    part_ = relevantPartOf(goal_, session.definitions);
    patience_ = kStepsOnAPart;
    if (part_ != goal_ &&
        session.tester.test(part_, Tester::Depth::Quick) == Tester::Result::Failed) {
      part_ = goal_;
    }
    session.tester.addLandmarks(part_);
    Terms formulas = hints_;
    formulas.push_back(goal_);
    admission.admit(functionsOf(formulas), kAdmissionSteps);
    restart();
    if (auto theorem = agenda_->run(session.spent() + kPlainSteps)) return theorem;
  }
  if (std::exchange(plain_, false)) {
    admission.translateArithmetic();
    if (part_ == goal_) {
      part_ = withoutBystanders(goal_, session.tester);
      patience_ = kStepsWithoutBystanders;
    }
    restart();
  } else if (admission.unfinished()) {
    // The goal is unlikely to be provable before its functions are admitted.
    if (admission.resume(steps * 3 / 4)) restart();
    steps /= 4;
  }
  if (!observing_ && (searched_ > kStepsBeforeObservers || agenda_->exhausted())) {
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
