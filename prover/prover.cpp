#include "prover/prover.h"

#include <algorithm>

#include "prover/lemmas/repertoire.h"
#include "prover/limits/watchdog.h"
#include "prover/refute/suggestions.h"
#include "prover/search/derivation.h"
#include "prover/search/promises.h"
#include "prover/search/reliance.h"

namespace cinch {
namespace {

// Turns start short, so that an easy goal is answered at once either way, and then grow.
constexpr std::int64_t kFirstTests = 600;
constexpr std::int64_t kFirstTurn = 20000;
constexpr std::int64_t kShortestTurn = 2000;
constexpr std::int64_t kLongestTurn = 400000;

/// How the two searches divide the steps.
struct Odds {
  /// A proof gets this many for each one that goes into looking for a counterexample,
  std::int64_t proofShare;
  /// until it has had this many. After that the two get the same.
  std::int64_t lead;
};

/// Most proofs come within its lead.
constexpr Odds kUsualOdds{3, 1500000};
/// Few false goals pass thousands of tests that meet their premises.
constexpr Odds kOddsIfWellTested{12, 12000000};
/// Tests are trusted once the proof has had this many.
constexpr std::int64_t kStepsOfDoubt = 40000;
constexpr std::int64_t kExaminationShare = 4;
/// Suggestions are vetted only after this many, when an `unknown` has become likely.
constexpr std::int64_t kStepsBeforeVetting = 1500000;
constexpr std::int64_t kAdmissionSteps = 1000000;

/// The two searches for one goal.
class Contest {
 public:
  Contest(Knowledge& knowledge, const Goal& goal, Terms hints, const Options& options)
      : knowledge_(knowledge),
        goal_(goal),
        hasty_(options.stopAtCandidate),
        limit_(options.steps),
        start_(knowledge.session.spent()),
        suggestions_(knowledge, goal) {
    if (options.only != Options::Only::Refute) {
      proof_.emplace(knowledge, goal.formula, std::move(hints));
    }
    if (options.only != Options::Only::Prove && (!goal.incomplete || hasty_)) {
      refuter_.emplace(knowledge, goal, hasty_);
    }
    // A turn that has begun may end.
    if (options.strict) knowledge.session.cutOff = start_ + limit_ + limit_ / 4 + kShortestTurn;
  }
  Contest(const Contest&) = delete;
  Contest& operator=(const Contest&) = delete;
  ~Contest() { knowledge_.session.cutOff = Options().steps; }

  void run(Outcome& outcome) {
    // To admit a nested recursion takes long, and the refuter gets no turn until that is done.
    const bool nested = reachesNestedRecursion(goal_.formula, knowledge_.session.definitions);
    if (refuter_ && refuter_->run(nested ? kFirstTurn : kFirstTests)) return;
    std::int64_t given = 0;
    for (std::int64_t turn = kFirstTurn;; turn = std::min(turn * 3 / 2, kLongestTurn)) {
      if ((refuter_ && refuter_->hasCandidate()) || spent() >= limit_) return;
      turn = std::min(turn, std::max(limit_ - spent(), kShortestTurn));
      const bool proving = proof_ && !proof_->exhausted();
      const bool refuting = refuter_ && !refuter_->exhausted();
      if (proving && prove(turn, outcome)) return;
      given += turn;
      const std::int64_t share = proving ? turn / proofShareAfter(given) : turn;
      if (refuter_ && proving &&
          refuter_->examine(*proof_->agenda(),
                            std::min(share, turn / kUsualOdds.proofShare) / kExaminationShare)) {
        return;
      }
      if (refuting && refuter_->run(share)) return;
      if (proof_ && (!proving || given > kStepsBeforeVetting) && vetSuggestion()) continue;
      if (!proving && !refuting) return;
    }
  }

  /// Fills in what the searches have come to, also if they were interrupted.
  void report(Outcome& outcome) const {
    outcome.steps = spent();
    if (refuter_) outcome.counterexample = refuter_->confirmed();
    if (outcome.theorem || outcome.counterexample) return;
    if (refuter_) outcome.coverage = refuter_->coverage();
    if (proof_ && proof_->agenda() != nullptr) {
      outcome.stuck = proof_->agenda()->stuckGoal();
      outcome.promising = suggestions_.survivors(*proof_->agenda());
      const Kernel& kernel = knowledge_.session.kernel;
      for (const Symbol* function :
           kernel.definitions().reachableFrom(functionsOf(outcome.promising))) {
        if (kernel.isIntroduced(function))
          outcome.introduced.add(*kernel.definitions().find(function));
      }
    }
    for (const Symbol* function :
         knowledge_.session.definitions.reachableFrom(functionsOf(goal_.formula))) {
      const Standing* standing = knowledge_.admission.standingOf(function);
      if (standing != nullptr && standing->doubtfulCall) {
        outcome.doubtful.emplace_back(function, *standing);
      }
    }
  }

 private:
  std::int64_t spent() const { return knowledge_.session.spent() - start_; }

  std::int64_t proofShareAfter(std::int64_t given) {
    if (refuter_ && !odds_ && given > kStepsOfDoubt) {
      odds_ =
          knowledge_.session.tester.isWellTested(goal_.formula) ? kOddsIfWellTested : kUsualOdds;
    }
    const Odds odds = odds_.value_or(kUsualOdds);
    return given < odds.lead ? odds.proofShare : 1;
  }

  /// A hasty caller shows none.
  bool vetSuggestion() {
    return !hasty_ && proof_->agenda() != nullptr && suggestions_.vetNext(*proof_->agenda());
  }

  bool prove(std::int64_t steps, Outcome& outcome) {
    outcome.theorem = proof_->run(steps);
    if (!outcome.theorem) return false;
    const Journal::Stage stage(knowledge_.session.journal, "trimming the proof");
    outcome.theorem = knowledge_.trimmer.trim(*outcome.theorem);
    return true;
  }

  Knowledge& knowledge_;
  const Goal& goal_;
  bool hasty_;
  std::int64_t limit_;
  std::int64_t start_;
  std::optional<Odds> odds_;
  Suggestions suggestions_;
  std::optional<ProofSearch> proof_;
  std::optional<Refuter> refuter_;
};

/// `reason` is why the work was cut short, if it was.
std::string whyItEnded(const std::string& reason, const Outcome& outcome, const Options& options) {
  if (!reason.empty() && reason != "timeout") return reason;
  if (outcome.steps >= options.steps) return "step limit";
  return reason.empty() ? "nothing left to try" : reason;
}

Falsification falsificationOf(Knowledge& knowledge, Term formula) {
  const auto goal =
      std::make_shared<Goal>(Goal{.formula = formula, .variables = variablesOf(formula)});
  return [goal, refuter = std::make_shared<Refuter>(knowledge, *goal)](std::int64_t steps) {
    const auto found = refuter->confirmed() ? std::nullopt : refuter->run(steps);
    return found ? std::optional(found->witness.values) : std::nullopt;
  };
}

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

void Prover::resume() {
  cancelled_ = false;
  deadline_.reset();
  solver_.resume();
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
  } catch (const std::system_error&) {
    // There is no room for the watchdog's thread.
    reason = "out of memory";
  } catch (...) {
    failure = std::current_exception();
  }
  if (cancelled_ && !reason.empty()) reason = "cancelled";
  resume();
  if (failure) std::rethrow_exception(failure);
  return reason;
}

/// A definition that is taken on trust may be false, and all follows from it. So it serves only the
/// goals that reach it: for the others it may have gone out of scope.
bool Prover::reaches(const Goal& goal, const Symbols& functions) const {
  if (functions.empty()) return true;
  Terms formulas = goal.assumptions;
  if (goal.formula) formulas.push_back(goal.formula);
  const Symbols reached = definitions_.reachableFrom(functionsOf(formulas));
  return std::ranges::all_of(functions,
                             [&](const Symbol* function) { return holds(reached, function); });
}

Knowledge& Prover::knowledgeFor(const Goal& goal) {
  if (!knowledge_ || assumptions_ != goal.assumptions ||
      !reaches(goal, knowledge_->session.kernel.trusted())) {
    knowledge_.reset();
    inherited_ = learnt_.size();
    assumptions_ = goal.assumptions;
    auto fresh = std::make_unique<Knowledge>(bank_, Problem{definitions_, assumptions_}, solver_,
                                             deadline_, journal_, options_.trustDefinitions,
                                             options_.seed, fullRepertoire());
    // An interrupted Z3 only says that it does not know, and so clauses may be missing.
    deadline_.check();
    knowledge_ = std::move(fresh);
  }
  return *knowledge_;
}

Outcome Prover::decide(const Goal& goal) {
  Outcome outcome;
  if (!goal.unsupported.empty()) {
    outcome.reason = goal.unsupported;
    return outcome;
  }
  if (auto decided = goal.horn ? decideClauses(goal) : std::nullopt) return std::move(*decided);
  std::optional<Contest> contest;
  std::string reason = withinLimits([&] {
    const Journal::Stage stage(journal_, "other");
    Knowledge& knowledge = knowledgeFor(goal);
    Terms hints = goal.hints;
    // What was proved under other assumptions may well hold here, and is proved again.
    const Symbols reached =
        inherited_ == 0 ? Symbols()
                        : knowledge.session.definitions.reachableFrom(functionsOf(goal.formula));
    for (const Term lemma : std::span(learnt_).first(inherited_)) {
      if (std::ranges::all_of(functionsOf(lemma),
                              [&](const Symbol* function) { return holds(reached, function); })) {
        hints.push_back(lemma);
      }
    }
    contest.emplace(knowledge, goal, std::move(hints), options_).run(outcome);
  });
  if (contest) contest->report(outcome);
  if (!goal.shortfall.empty() && reason != "cancelled") reason = goal.shortfall;
  conclude(goal, outcome, whyItEnded(reason, outcome, options_));
  return outcome;
}

/// Nothing if the assertions are not Horn clauses after all.
std::optional<Outcome> Prover::decideClauses(const Goal& goal) {
  std::optional<HornSolver> solver;
  const std::string reason = withinLimits([&] {
    const Journal::Stage stage(journal_, "other");
    std::optional<Clauses> clauses = clausesIn(goal, definitions_, deadline_);
    if (!clauses) return;
    solver.emplace(
        knowledgeFor(goal), goal, std::move(*clauses),
        HornSolver::Setup{options_.only != Options::Only::Prove && !goal.incomplete,
                          options_.only != Options::Only::Refute, options_.steps, falsificationOf});
    solver->run();
  });
  if (!solver && reason.empty()) return std::nullopt;
  Outcome outcome;
  if (solver) {
    HornResult result = solver->result();
    outcome.model = std::move(result.model);
    outcome.steps = solver->spent();
    outcome.openClause = result.open;
    outcome.stuck = std::move(result.stuck);
    if (result.refutation) {
      outcome.theorem = result.refutation->theorem;
      outcome.derivation = std::move(result.refutation->facts);
    }
  }
  conclude(goal, outcome, whyItEnded(reason, outcome, options_));
  return outcome;
}

/// The one place where a verdict is given.
void Prover::conclude(const Goal& goal, Outcome& outcome, const std::string& reason) {
  if (knowledge_) outcome.aliases = knowledge_->session.library.aliases();
  if (outcome.theorem && outcome.theorem->formula() == goal.formula &&
      (!options_.trustDefinitions || reaches(goal, trustedBy(*outcome.theorem)))) {
    outcome.verdict = Verdict::Proved;
    if (outcome.derivation.empty()) outcome.givens = givensUsedBy(*outcome.theorem, goal, solver_);
    outcome.introduced = introducedIn(*outcome.theorem, knowledge_->session.kernel);
    knowledge_->admission.addTheorem(*outcome.theorem);
    knowledge_->session.library.associate(functionsOf(goal.formula));
    for (const Theorem& step : derivationOf(*outcome.theorem)) {
      const auto* induction = std::get_if<Induced>(&step.step().rule);
      if (induction != nullptr && !induction->order.empty() && step.formula().hasCalls()) {
        addNew(learnt_, step.formula());
      }
    }
  } else if (outcome.counterexample || outcome.model) {
    outcome.verdict = Verdict::Refuted;
  } else {
    outcome.theorem.reset();
    outcome.reason = reason;
  }
}

Knowledge* Prover::prepare(const Goal& goal, const Symbols& functions) {
  const std::string reason =
      withinLimits([&] { knowledgeFor(goal).admission.admit(functions, kAdmissionSteps); });
  return reason.empty() ? knowledge_.get() : nullptr;
}

Tester::Result Prover::test(const Goal& goal) {
  Tester::Result result = Tester::Result::Unclear;
  withinLimits([&] {
    result = knowledgeFor(goal).session.tester.test(goal.formula, Tester::Depth::Thorough);
  });
  return result;
}

std::vector<OpenSubgoal> Prover::subgoalsOf(const Goal& goal) {
  std::vector<OpenSubgoal> subgoals;
  Knowledge* knowledge = prepare(goal, functionsOf(goal.formula));
  if (knowledge != nullptr) {
    withinLimits([&] { subgoals = openSubgoalsOf(goal.formula, knowledge->session); });
  }
  return subgoals;
}

Term Prover::valueIn(const Counterexample& counterexample, Term term) {
  constexpr std::int64_t kFuel = 50000000;
  const Deadline never;
  Replay replay(knowledge_->session.definitions, solver_, never);
  replay.load(counterexample.witness, [](Term /*formula*/) { return false; });
  return replay.evaluate(term, kFuel);
}

Outcome Prover::acceptProof(const Goal& goal, const std::function<Theorem(Session&)>& derive) {
  Outcome outcome;
  const std::string reason =
      withinLimits([&] { outcome.theorem = derive(knowledgeFor(goal).session); });
  conclude(goal, outcome, reason.empty() ? "that is not the goal" : reason);
  return outcome;
}

Outcome Prover::acceptModel(const Goal& goal, const std::function<Theorem(Modelling&)>& derive) {
  Outcome outcome;
  const std::string reason = withinLimits([&] {
    const auto modelling = std::make_shared<Modelling>(goal, knowledgeFor(goal));
    outcome.model = modelling->accept(derive(*modelling));
  });
  conclude(goal, outcome, reason.empty() ? "that is no model" : reason);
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
