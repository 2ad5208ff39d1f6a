#include "integration/server/solver/why3_check.h"

#include <algorithm>
#include <chrono>
#include <thread>

#include "integration/formats/smtlib/script.h"
#include "integration/server/solver/instantiation.h"
#include "integration/server/why3/task.h"
#include "integration/server/z3/relay.h"
#include "prover/limits/hard_deadline.h"
#include "prover/prover.h"
#include "rewrite/formula.h"

namespace cinch {
namespace {

// Z3 with few axioms gets two turns. The prover gets the first too, and then all that is left.
constexpr double kFirstTurn = 0.05;
constexpr double kTurnGrowth = 5;
constexpr std::chrono::milliseconds kLookAtZ3{2};

/// A task holds all of each theory that it uses. Z3 often does better with just those axioms that
/// speak of nothing but the functions of the goal.
Goal withFewAssumptions(Goal goal, const Definitions& definitions) {
  const Symbols own = definitions.reachableFrom(functionsOf(goal.formula));
  std::erase_if(goal.assumptions, [&](Term assumption) {
    const Symbols functions = functionsOf(assumption);
    return functions.empty() || !std::ranges::all_of(functions, [&](const Symbol* function) {
             return holds(own, function);
           });
  });
  goal.generic.clear();
  return goal;
}

class Why3Check {
 public:
  Why3Check(std::string_view text, double seconds, const SolverSettings& settings)
      : due_(HardDeadline::after(seconds)),
        relay_(settings.z3Arguments),
        script_(clients::why3::scriptOfTask(text), bank_, solver_),
        prover_(bank_, solver_, script_.definitions(), {}) {}

  std::string_view run() {
    Goal goal = script_.goals().back();
    if (!goal.unsupported.empty()) return "unknown";
    goal.incomplete = true;
    relay_.queue({solver_.script(denialOf(goal, {}, script_.definitions()))});
    relay_.send();
    std::jthread listener([this](const std::stop_token& stop) { listenToZ3(stop); });
    if (search(goal)) return "unsat";
    listener.join();
    if (provedByZ3_) return "unsat";
    return secondsLeft() > 0 ? "unknown" : "timeout";
  }

 private:
  double secondsLeft() const {
    return provedByZ3_ ? 0 : std::chrono::duration<double>(due_ - Relay::Clock::now()).count();
  }

  void listenToZ3(const std::stop_token& stop) {
    std::optional<Reply> reply;
    while (!reply && !stop.stop_requested() && secondsLeft() > 0)
      reply = relay_.await(Relay::Clock::now() + kLookAtZ3);
    provedByZ3_ = reply && says(reply->text(), "unsat");
    if (provedByZ3_) prover_.cancel();
  }

  /// A turn starts from the beginning, so each is far longer than the last.
  bool search(const Goal& goal) {
    const Definitions& definitions = script_.definitions();
    const Quantified denial = denialOf(withFewAssumptions(goal, definitions), {}, definitions);
    for (const double turn : {kFirstTurn, kTurnGrowth * kFirstTurn}) {
      const unsigned unlimited = std::numeric_limits<unsigned>::max();
      if (isRefutedWithin(std::min(turn, secondsLeft()), unlimited, denial, solver_)) return true;
      const double seconds = turn == kFirstTurn ? std::min(turn, secondsLeft()) : secondsLeft();
      prover_.options() = {.seconds = seconds, .trustDefinitions = true, .stopAtCandidate = true};
      if (seconds > 0 && prover_.decide(goal).verdict == Verdict::Proved) return true;
    }
    return false;
  }

  Relay::Clock::time_point due_;
  Relay relay_;
  TermBank bank_;
  Solver solver_{bank_};
  Script script_;
  Prover prover_;
  std::atomic<bool> provedByZ3_ = false;
};

}  // namespace

std::string_view answerToWhy3(std::string_view task, double seconds,
                              const SolverSettings& settings) {
  return Why3Check(task, seconds, settings).run();
}

}  // namespace cinch
