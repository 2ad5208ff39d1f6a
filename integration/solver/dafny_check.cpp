#include "integration/solver/dafny_check.h"

#include <algorithm>

namespace cinch {
namespace {

// Each goal gets a turn before any gets a longer one, for most are easy and some are false.
constexpr std::int64_t kFirstSteps = 60000;
constexpr std::int64_t kGrowth = 8;
constexpr int kRounds = 5;

using Obligation = clients::dafny::Reading::Obligation;

}  // namespace

DafnyCheck::Engine::Engine(const std::string& text)
    : script(text, bank, solver), prover(bank, solver, script.definitions(), {}) {}

void DafnyCheck::cancel() {
  const std::scoped_lock lock(mutex_);
  if (engine_) engine_->prover.cancel();
}

void DafnyCheck::start(const std::string& script) {
  if (getenv("DD")) {
    FILE* f = fopen(getenv("DD"), "a");
    fputs(script.substr(script.rfind("(Entry V))))") + 12).c_str(), f);
    fclose(f);
    f = fopen("/tmp/w/last.smt2", "w");
    fputs(script.c_str(), f);
    fclose(f);
    auto engine = std::make_unique<Engine>(script);
    const std::scoped_lock lock(mutex_);
    engine_.swap(engine);
  }

  std::set<std::string> DafnyCheck::doubtfulFunctions() {
    std::set<std::string> names;
    const Script& script = engine_->script;
    const Symbols functions = script.definitions().reachableFrom(functionsOf(script.formulas()));
    engine_->prover.options().seconds = secondsLeft_();
    const Knowledge* knowledge = engine_->prover.prepare(script.goals().front(), functions);
    for (const Symbol* function : knowledge != nullptr ? functions : Symbols()) {
      const Standing* standing = knowledge->admission.standingOf(function);
      if (standing != nullptr && standing->doubtfulCall) names.insert(function->name);
    }
    return names;
  }

  std::string DafnyCheck::run(const clients::Forms& commands) {
    clients::dafny::Condition condition(commands);
    if (!condition.isWorthReading()) return {};
    clients::dafny::Reading reading = condition.read();
    if (reading.obligations.empty()) return {};
    start(reading.script);
    if (const std::set<std::string> doubtful = doubtfulFunctions(); !doubtful.empty()) {
      condition.guard(doubtful);
      reading = condition.read();
      start(reading.script);
    }
    states_.assign(engine_->script.goals().size(), State::Untried);
    prospects_.assign(states_.size(), Tester::Result::Unclear);
    std::ranges::stable_partition(reading.obligations, &Obligation::calls);
    std::int64_t steps = kFirstSteps;
    for (int round = 0; round < kRounds; ++round, steps *= kGrowth) {
      for (const Obligation& obligation : reading.obligations) pursue(obligation, steps);
    }
    std::string facts;
    for (const Obligation& obligation : reading.obligations) {
      if (std::ranges::all_of(obligation.paths, [&](const auto& path) { return isProved(path); }))
        facts += obligation.discharge;
    }
    return facts;
  }

  bool DafnyCheck::isProved(const std::vector<std::size_t>& path) const {
    return std::ranges::any_of(path,
                               [&](std::size_t goal) { return states_[goal] == State::Proved; });
  }

  bool DafnyCheck::isLost(const Obligation& obligation) const {
    return std::ranges::any_of(obligation.paths, [&](const auto& path) {
      return std::ranges::all_of(path,
                                 [&](std::size_t goal) { return states_[goal] == State::Lost; });
    });
  }

  void DafnyCheck::pursue(const Obligation& obligation, std::int64_t steps) {
    for (const std::vector<std::size_t>& path : obligation.paths) {
      for (const std::size_t goal : path) {
        if (secondsLeft_() <= 0 || isLost(obligation)) return;
        if (!isProved(path) && states_[goal] != State::Lost) attempt(goal, steps);
      }
    }
  }

  void DafnyCheck::attempt(std::size_t number, std::int64_t steps) {
    Goal goal = engine_->script.goals()[number];
    goal.incomplete = true;
    Prover& prover = engine_->prover;
    prover.options() = {.seconds = secondsLeft_(), .stopAtCandidate = true, .steps = steps};
    State& state = states_[number];
    if (state == State::Untried) {
      patience_.turnTo(Tester::Result::Unclear);
      prospects_[number] = prover.test(goal);
    }
    if (prospects_[number] == Tester::Result::Failed) {
      if (getenv("DD")) {
        FILE* f = fopen(getenv("DD"), "a");
        fprintf(f, "; goal %zu fails\n", number + 1);
        fclose(f);
        state = State::Lost;
        return;
      }
      patience_.turnTo(prospects_[number]);
      const Outcome outcome = prover.decide(goal);
      if (getenv("DD")) {
        FILE* f = fopen(getenv("DD"), "a");
        fprintf(f, "; goal %zu prospect %d verdict %d steps %ld/%ld left %.2f %s\n", number + 1,
                int(prospects_[number]), int(outcome.verdict), outcome.steps, steps, secondsLeft_(),
                outcome.reason.c_str());
        fclose(f);
        if (outcome.verdict == Verdict::Proved) {
          state = State::Proved;
        } else {
          // With steps to spare, it has found values that break the goal, or has run out of ideas.
          state = outcome.steps < steps ? State::Lost : State::Open;
        }
      }

    }  // namespace cinch
