#include "prover/prover.h"

#include <algorithm>

#include "prover/search/derivation.h"
#include "prover/watchdog.h"

namespace cinch {
namespace {

// Turns start short, so that an easy goal is answered at once either way, and then grow.
constexpr std::int64_t kFirstTests = 600;
constexpr std::int64_t kFirstTurn = 20000;
constexpr std::int64_t kLongestTurn = 400000;
/// A proof gets this many steps for each one that goes into looking for a counterexample.
constexpr std::int64_t kProofShare = 3;
constexpr std::int64_t kAdmissionSteps = 1000000;
constexpr std::size_t kLemmasShown = 5;

/// The two searches for one goal.
class Contest {
 public:
  Contest(Knowledge& knowledge, const Goal& goal, Options::Only only) : knowledge_(knowledge), goal_(goal) {
    if (only != Options::Only::Refute) proof_.emplace(knowledge, goal.formula, goal.hints);
    if (only != Options::Only::Prove && !goal.incomplete) refuter_.emplace(knowledge, goal);
  }

  void run(Outcome& outcome) {
    if (refuter_ && refuter_->run(kFirstTests)) return;
    for (std::int64_t turn = kFirstTurn;; turn = std::min(turn * 3 / 2, kLongestTurn)) {
      const bool proving = proof_ && !proof_->exhausted();
      const bool refuting = refuter_ && !refuter_->exhausted();
      if (proving && prove(turn, outcome)) return;
      const std::int64_t share = proving ? turn / kProofShare : turn;
      if (refuter_ && proving && refuter_->examine(*proof_->agenda(), share / 4)) return;
      if (refuting && refuter_->run(share)) return;
      if (!proving && !refuting) return;
    }
  }

  /// Fills in what the searches have come to, also if they were interrupted.
  void report(Outcome& outcome) const {
    if (refuter_) outcome.counterexample = refuter_->confirmed();
    if (outcome.theorem || outcome.counterexample) return;
    if (refuter_) outcome.coverage = refuter_->coverage();
    if (proof_ && proof_->agenda() != nullptr) {
      outcome.stuck = proof_->agenda()->stuckGoal();
      outcome.promising = proof_->agenda()->unprovedLemmas(kLemmasShown);
    }
    for (const Symbol* function : knowledge_.session.definitions.reachableFrom(functionsOf(goal_.formula))) {
      const Standing* standing = knowledge_.admission.standingOf(function);
      if (standing != nullptr && standing->doubtfulCall) outcome.doubtful.emplace_back(function, *standing);
    }
  }

 private:
  bool prove(std::int64_t steps, Outcome& outcome) {
    Session& session = knowledge_.session;
    outcome.theorem = proof_->run(steps);
    if (!outcome.theorem) return false;
    outcome.theorem = trim(*outcome.theorem, session.kernel, session.solver);
    return true;
  }

  Knowledge& knowledge_;
  const Goal& goal_;
  std::optional<ProofSearch> proof_;
  std::optional<Refuter> refuter_;
};

}  // namespace

Prover::Prover(TermBank& bank, Solver& solver, const Definitions& definitions, Options options)
    : bank_(bank), solver_(solver), definitions_(definitions), options_(options) {}

void Prover::stop() {
  deadline_.expire();
  solver_.interrupt();
}

void Prover::cancel() {
  cancelled_ = true;
  stop();
}

/// Returns why the work was cut short, or nothing.
template <class Work>
std::string Prover::withinLimits(Work&& work) {
  std::string reason;
  std::exception_ptr failure;
  try {
    const Watchdog watchdog(options_.seconds, [this] { stop(); });
    work();
  } catch (const Interrupted&) {
    reason = "timeout";
  } catch (const std::bad_alloc&) {
    reason = "out of memory";
  } catch (...) {
    failure = std::current_exception();
  }
  if (cancelled_.exchange(false) && !reason.empty()) reason = "cancelled";
  deadline_.reset();
  solver_.resume();
  if (failure) std::rethrow_exception(failure);
  return reason;
}

Knowledge& Prover::knowledgeFor(const Goal& goal) {
  if (!knowledge_ || assumptions_ != goal.assumptions) {
    knowledge_.reset();
    assumptions_ = goal.assumptions;
    knowledge_ = std::make_unique<Knowledge>(bank_, Problem{definitions_, assumptions_}, solver_, deadline_,
                                             options_.trustDefinitions, options_.seed);
  }
  return *knowledge_;
}

Outcome Prover::decide(const Goal& goal) {
  Outcome outcome;
  if (!goal.unsupported.empty()) {
    outcome.reason = goal.unsupported;
    return outcome;
  }
  std::optional<Contest> contest;
  const std::string reason = withinLimits([&] { contest.emplace(knowledgeFor(goal), goal, options_.only).run(outcome); });
  if (contest) contest->report(outcome);
  conclude(goal, outcome, reason.empty() ? "nothing left to try" : reason);
  return outcome;
}

/// The one place where a verdict is given.
void Prover::conclude(const Goal& goal, Outcome& outcome, const std::string& reason) {
  if (knowledge_) outcome.aliases = knowledge_->session.library.aliases();
  if (outcome.theorem && outcome.theorem->formula() == goal.formula) {
    outcome.verdict = Verdict::Proved;
    outcome.introduced = introducedIn(*outcome.theorem, knowledge_->session.kernel);
    knowledge_->admission.addTheorem(*outcome.theorem);
  } else if (outcome.counterexample) {
    outcome.verdict = Verdict::Refuted;
  } else {
    outcome.reason = reason;
  }
}

Knowledge* Prover::prepare(const Goal& goal, const Symbols& functions) {
  const std::string reason = withinLimits([&] { knowledgeFor(goal).admission.admit(functions, kAdmissionSteps); });
  return reason.empty() ? knowledge_.get() : nullptr;
}

Outcome Prover::acceptProof(const Goal& goal, const std::function<Theorem(Session&)>& derive) {
  Outcome outcome;
  const std::string reason = withinLimits([&] { outcome.theorem = derive(knowledgeFor(goal).session); });
  conclude(goal, outcome, reason.empty() ? "that is not the goal" : reason);
  return outcome;
}

Outcome Prover::acceptWitness(const Goal& goal, const std::function<Witness(Session&)>& read) {
  Outcome outcome;
  const std::string reason = withinLimits([&] {
    Knowledge& knowledge = knowledgeFor(goal);
    outcome.counterexample = Refuter(knowledge, goal).accept(read(knowledge.session));
  });
  conclude(goal, outcome, reason.empty() ? "the witness is no counterexample" : reason);
  return outcome;
}

}  // namespace cinch
