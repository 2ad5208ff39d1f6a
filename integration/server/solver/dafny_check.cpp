#include "integration/server/solver/dafny_check.h"

#include <algorithm>

#include "integration/formats/smtlib/script.h"
#include "prover/prover.h"

namespace cinch {
namespace {

// Each goal gets a turn before any gets a longer one, for most are easy and some are false.
constexpr std::int64_t kFirstSteps = 60000;
constexpr std::int64_t kStepGrowth = 8;
constexpr int kRounds = 5;

using clients::dafny::Reading;

}  // namespace

class DafnyCheck::Trial {
 public:
  Trial(DafnyCheck& check, Reading reading)
      : check_(check),
        reading_(std::move(reading)),
        script_(reading_.script, bank_, solver_),
        prover_(bank_, solver_, script_.definitions(), {}),
        progress_(script_.goals().size()) {
    std::ranges::stable_partition(reading_.obligations, &Reading::Obligation::calls);
  }

  void cancel() { prover_.cancel(); }

  /// The functions that are not shown to terminate everywhere.
  std::set<std::string> doubtfulFunctions() {
    std::set<std::string> names;
    const Symbols functions = script_.definitions().reachableFrom(functionsOf(script_.formulas()));
    prover_.options().seconds = check_.secondsLeft_();
    const Knowledge* knowledge = prover_.prepare(script_.goals().front(), functions);
    for (const Symbol* function : knowledge != nullptr ? functions : Symbols()) {
      const TerminationStatus* termination = knowledge->admission.terminationOf(function);
      if (termination != nullptr && termination->doubtfulCall) names.insert(function->name);
    }
    return names;
  }

  /// Gives each open goal a turn, and adds to `discharges`. Returns whether one is still open.
  bool pursue(std::int64_t steps, std::set<std::string>& discharges) {
    bool open = false;
    for (const Reading::Obligation& obligation : reading_.obligations) {
      if (discharges.contains(obligation.discharge)) continue;
      for (const Path& path : obligation.paths) {
        for (const std::size_t goal : path) {
          if (!isLost(obligation) && !isProved(path)) attempt(goal, steps);
        }
      }
      if (std::ranges::all_of(obligation.paths, [&](const Path& path) { return isProved(path); })) {
        discharges.insert(obligation.discharge);
      } else {
        open = open || !isLost(obligation);
      }
    }
    return open;
  }

 private:
  using Path = std::vector<std::size_t>;

  struct Progress {
    std::optional<Tester::Result> prospect;
    bool proved = false;
    bool lost = false;
  };

  bool isProved(const Path& path) const {
    return std::ranges::any_of(path, [&](std::size_t goal) { return progress_[goal].proved; });
  }

  bool isLost(const Reading::Obligation& obligation) const {
    return std::ranges::any_of(obligation.paths, [&](const Path& path) {
      return std::ranges::all_of(path, [&](std::size_t goal) { return progress_[goal].lost; });
    });
  }

  void attempt(std::size_t number, std::int64_t steps) {
    Progress& progress = progress_[number];
    if (progress.lost || check_.secondsLeft_() <= 0) return;
    Goal goal = script_.goals()[number];
    goal.incomplete = true;
    prover_.options() = {.seconds = check_.secondsLeft_(), .stopAtCandidate = true, .steps = steps};
    if (!progress.prospect) {
      check_.patience_.turnTo(Tester::Result::Unclear);
      progress.prospect = prover_.test(goal);
    }
    progress.lost = progress.prospect == Tester::Result::Failed;
    if (progress.lost) return;
    check_.patience_.turnTo(*progress.prospect);
    const Outcome outcome = prover_.decide(goal);
    progress.proved = outcome.verdict == Verdict::Proved;
    // With steps to spare, it has found values that break the goal, or has run out of ideas.
    progress.lost = !progress.proved && outcome.steps < steps;
  }

  DafnyCheck& check_;
  Reading reading_;
  TermBank bank_;
  Solver solver_{bank_};
  Script script_;
  Prover prover_;
  std::vector<Progress> progress_;
};

DafnyCheck::DafnyCheck(Patience& patience, std::function<double()> secondsLeft)
    : patience_(patience), secondsLeft_(std::move(secondsLeft)) {}

DafnyCheck::~DafnyCheck() = default;

void DafnyCheck::cancel() {
  const std::scoped_lock lock(mutex_);
  for (const auto& trial : trials_) trial->cancel();
}

DafnyCheck::Trial& DafnyCheck::startTrial(Reading reading) {
  auto trial = std::make_unique<Trial>(*this, std::move(reading));
  const std::scoped_lock lock(mutex_);
  return *trials_.emplace_back(std::move(trial));
}

std::string DafnyCheck::run(const clients::Forms& commands) {
  clients::dafny::Condition condition(commands);
  if (!condition.isWorthReading()) return {};
  Reading reading = condition.read();
  if (reading.obligations.empty()) return {};
  std::vector<Trial*> running{&startTrial(std::move(reading))};
  if (const std::set<std::string> doubtful = running[0]->doubtfulFunctions(); !doubtful.empty()) {
    condition.guard(doubtful);
    running = {&startTrial(condition.read())};
  }
  std::set<std::string> discharges;
  std::int64_t steps = kFirstSteps;
  for (int round = 0; round < kRounds && !running.empty(); ++round, steps *= kStepGrowth) {
    std::erase_if(running, [&](Trial* trial) { return !trial->pursue(steps, discharges); });
    if (round == 0 && !running.empty() && condition.traverse())
      running.insert(running.begin(), &startTrial(condition.read()));
  }
  std::string facts;
  for (const std::string& discharge : discharges) facts += discharge;
  return facts;
}

}  // namespace cinch
