#include "prover/prover.h"

#include <algorithm>

#include "prover/lemmas/repertoire.h"
#include "prover/limits/watchdog.h"
#include "prover/refute/suggestions.h"
#include "prover/termination/postconditions.h"
#include "prover/theorems/dependencies.h"
#include "prover/theorems/derivation.h"

namespace cinch {
namespace {

/// Whether the first turn of the proof may take far longer than its steps say, so that tests had
/// better come before it. Admitting a nested recursion cannot be paused, and Z3 does not count its
/// work on remainders by large numbers.
bool mayOverrun(Term goal, const Definitions& definitions) {
  constexpr long kSmallDivisor = 16;
  const auto divides = [](Term term) {
    return term.isAny(Op::Divide, Op::Modulo) && term[1].is(Op::Numeral) &&
           abs(term[1].number()) > kSmallDivisor;
  };
  return reachesNestedRecursion(goal, definitions) ||
         anySubterm(definitions.withEquations({goal}), divides);
}

/// Gives turns to the proof search and the refuter, on one goal.
class Scheduler {
 public:
  Scheduler(Knowledge& knowledge, const Goal& goal, Terms hints, const Options& options)
      : knowledge_(knowledge),
        parameters_(knowledge.session.parameters),
        goal_(goal),
        stopAtCandidate_(options.stopAtCandidate),
        limit_(options.steps),
        start_(knowledge.session.spent()),
        suggestions_(knowledge, goal) {
    if (options.only != Options::Only::Refute) {
      proof_.emplace(knowledge, goal.formula, std::move(hints));
    }
    if (options.only != Options::Only::Prove && (!goal.incomplete || stopAtCandidate_)) {
      refuter_.emplace(knowledge, goal, stopAtCandidate_);
    }
    // The cut-off lies beyond the limit, so that a turn which has begun can finish.
    if (options.strict)
      knowledge.session.cutOff = start_ + limit_ + limit_ / 4 + parameters_.shortestTurn;
  }
  Scheduler(const Scheduler&) = delete;
  Scheduler& operator=(const Scheduler&) = delete;
  ~Scheduler() { knowledge_.session.cutOff = Options().steps; }

  void run(Outcome& outcome) {
    const bool overruns = mayOverrun(goal_.formula, knowledge_.session.definitions);
    if (refuter_ && refuter_->run(overruns ? parameters_.firstTurn : parameters_.firstTests))
      return;
    std::int64_t given = 0;
    for (std::int64_t turn = parameters_.firstTurn;;
         turn = std::min(turn * 3 / 2, parameters_.longestTurn)) {
      if ((refuter_ && refuter_->hasCandidate()) || spent() >= limit_) return;
      turn = std::min(turn, std::max(limit_ - spent(), parameters_.shortestTurn));
      const bool proving = proof_ && !proof_->exhausted();
      const bool refuting = refuter_ && !refuter_->exhausted();
      if (proving && prove(turn, outcome)) return;
      given += turn;
      const std::int64_t share = proving ? turn / proofShareAfter(given) : turn;
      if (refuter_ && proving &&
          refuter_->examine(*proof_->agenda(), std::min(share, turn / parameters_.proofShare) /
                                                   parameters_.subgoalModelDivisor)) {
        return;
      }
      if (refuting && refuter_->run(share)) return;
      if (proof_ && (!proving || given > parameters_.stepsBeforeVetting) && vetSuggestion())
        continue;
      if (!proving && !refuting) return;
    }
  }

  /// Fills in what the searches have come to, also if they were interrupted.
  void report(Outcome& outcome) const {
    outcome.steps = spent();
    if (refuter_) outcome.counterexample = refuter_->confirmed();
    if (outcome.theorem || outcome.counterexample) return;
    if (refuter_) outcome.coverage = refuter_->coverage();
    if (proof_) outcome.stuck = proof_->stuckGoal();
    if (proof_ && proof_->agenda() != nullptr) {
      outcome.suggestions = suggestions_.survivors(*proof_->agenda());
      outcome.introduced = introducedIn(outcome.suggestions, knowledge_.session.kernel);
    }
    for (const Symbol* function :
         knowledge_.session.definitions.reachableFrom(functionsOf(goal_.formula))) {
      const TerminationStatus* status = knowledge_.admission.terminationOf(function);
      if (status != nullptr && status->doubtfulCall) {
        outcome.doubtful.emplace_back(function, *status);
      }
    }
  }

 private:
  std::int64_t spent() const { return knowledge_.session.spent() - start_; }

  /// How many steps the proof gets for each of the refuter's, once it has had `given`.
  std::int64_t proofShareAfter(std::int64_t given) {
    if (refuter_ && !wellTested_ && given > parameters_.stepsBeforeTesting) {
      wellTested_ = knowledge_.session.tester.isWellTested(goal_.formula);
    }
    if (wellTested_ == true)
      return given < parameters_.testedProofLead ? parameters_.testedProofShare : 1;
    return given < parameters_.proofLead ? parameters_.proofShare : 1;
  }

  /// With `stopAtCandidate` no suggestions are printed, so none are vetted.
  bool vetSuggestion() {
    return !stopAtCandidate_ && proof_->agenda() != nullptr &&
           suggestions_.vetNext(*proof_->agenda());
  }

  bool prove(std::int64_t steps, Outcome& outcome) {
    outcome.theorem = proof_->run(steps);
    if (!outcome.theorem) return false;
    const Journal::Stage stage(knowledge_.session.journal, "trimming the proof");
    outcome.theorem = knowledge_.trimmer.trim(*outcome.theorem);
    return true;
  }

  Knowledge& knowledge_;
  const Parameters& parameters_;
  const Goal& goal_;
  bool stopAtCandidate_;
  std::int64_t limit_;
  std::int64_t start_;
  std::optional<bool> wellTested_;
  Suggestions suggestions_;
  std::optional<ProofSearch> proof_;
  std::optional<Refuter> refuter_;
};

/// Why a search gave no verdict, given what interrupted it, if anything did.
Stop whyItEnded(std::optional<Stop> interruption, const Outcome& outcome, const Options& options) {
  if (interruption && interruption != Stop::Timeout) return *interruption;
  return outcome.steps >= options.steps ? Stop::StepLimit : interruption.value_or(Stop::Exhausted);
}

/// `Outcome::reason`. Users match on these words. A stop with no fixed words gets `otherwise`.
std::string reasonFor(Stop stop, const std::string& otherwise) {
  switch (stop) {
    case Stop::Timeout: return "timeout";
    case Stop::OutOfMemory: return "out of memory";
    case Stop::Cancelled: return "cancelled";
    case Stop::StepLimit: return "step limit";
    case Stop::Exhausted: return "nothing left to try";
    default: return otherwise;
  }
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

/// Runs `work` under the time limit. Returns what interrupted it, if anything did.
template <class Work>
std::optional<Stop> Prover::withinLimits(Work&& work) {
  std::optional<Stop> interruption;
  std::exception_ptr failure;
  try {
    const Watchdog watchdog(options_.seconds, [this] { stop(); });
    work();
  } catch (const Interrupted&) {
    interruption = Stop::Timeout;
  } catch (const std::bad_alloc&) {
    interruption = Stop::OutOfMemory;
  } catch (const std::system_error&) {
    // There is no room for the watchdog's thread.
    interruption = Stop::OutOfMemory;
  } catch (...) {
    failure = std::current_exception();
  }
  if (cancelled_ && interruption) interruption = Stop::Cancelled;
  resume();
  if (failure) std::rethrow_exception(failure);
  return interruption;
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
                                             options_.seed, options_.parameters, fullRepertoire());
    // An interrupted Z3 answers "unknown", so assumptions may have been lost. Do not keep that.
    deadline_.check();
    knowledge_ = std::move(fresh);
  }
  return *knowledge_;
}

Outcome Prover::decide(const Goal& goal) {
  Outcome outcome;
  if (!goal.unsupported.empty()) {
    outcome.stop = Stop::Unsupported;
    outcome.reason = goal.unsupported;
    return outcome;
  }
  if (auto decided = goal.horn ? decideClauses(goal) : std::nullopt) return std::move(*decided);
  std::optional<Scheduler> scheduler;
  auto interruption = withinLimits([&] {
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
    scheduler.emplace(knowledge, goal, std::move(hints), options_).run(outcome);
  });
  if (scheduler) scheduler->report(outcome);
  if (!goal.shortfall.empty() && interruption != Stop::Cancelled) interruption = Stop::Unsupported;
  conclude(goal, outcome, whyItEnded(interruption, outcome, options_), goal.shortfall);
  return outcome;
}

/// Returns nothing if the assertions turn out not to be Horn clauses.
std::optional<Outcome> Prover::decideClauses(const Goal& goal) {
  std::optional<HornSolver> solver;
  const auto interruption = withinLimits([&] {
    const Journal::Stage stage(journal_, "other");
    std::optional<Clauses> clauses = clausesIn(goal, definitions_, deadline_);
    if (!clauses) return;
    solver.emplace(
        knowledgeFor(goal), goal, std::move(*clauses),
        HornSolver::Setup{options_.only != Options::Only::Prove && !goal.incomplete,
                          options_.only != Options::Only::Refute, options_.steps, falsificationOf});
    solver->run();
  });
  if (!solver && !interruption) return std::nullopt;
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
  conclude(goal, outcome, whyItEnded(interruption, outcome, options_));
  return outcome;
}

/// The one place where a verdict is given. If there is none, `stop` and `detail` say why.
void Prover::conclude(const Goal& goal, Outcome& outcome, Stop stop, const std::string& detail) {
  CINCH_ASSERT(!outcome.theorem || (!outcome.counterexample && !outcome.model));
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
    outcome.stop = stop;
    outcome.reason = reasonFor(stop, detail);
  }
}

Knowledge* Prover::prepare(const Goal& goal, const Symbols& functions) {
  const auto interruption = withinLimits(
      [&] { knowledgeFor(goal).admission.admit(functions, options_.parameters.inspectionSteps); });
  return interruption ? nullptr : knowledge_.get();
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
  const auto interruption =
      withinLimits([&] { outcome.theorem = derive(knowledgeFor(goal).session); });
  conclude(goal, outcome, interruption.value_or(Stop::Rejected), "that is not the goal");
  return outcome;
}

Outcome Prover::acceptModel(const Goal& goal, const std::function<Theorem(Modelling&)>& derive) {
  Outcome outcome;
  const auto interruption = withinLimits([&] {
    const auto modelling = std::make_shared<Modelling>(goal, knowledgeFor(goal));
    outcome.model = modelling->accept(derive(*modelling));
  });
  conclude(goal, outcome, interruption.value_or(Stop::Rejected), "that is no model");
  return outcome;
}

Outcome Prover::acceptWitness(const Goal& goal, const std::function<Witness(Session&)>& read) {
  Outcome outcome;
  const auto interruption = withinLimits([&] {
    Knowledge& knowledge = knowledgeFor(goal);
    outcome.counterexample = Refuter(knowledge, goal).accept(read(knowledge.session));
  });
  conclude(goal, outcome, interruption.value_or(Stop::Rejected),
           "the witness is no counterexample");
  return outcome;
}

}  // namespace cinch
