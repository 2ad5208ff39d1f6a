#include "integration/server/solver/why3_check.h"

#include <algorithm>
#include <chrono>
#include <thread>

#include "integration/formats/smtlib/script.h"
#include "integration/server/solver/instantiation.h"
#include "integration/server/why3/derivations.h"
#include "integration/server/z3/relay.h"
#include "prover/limits/hard_deadline.h"
#include "prover/prover.h"
#include "rewrite/formula.h"

namespace cinch {
namespace {

// A turn starts from the beginning, so each is far longer than the last.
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
        task_(clients::why3::readTask(text)),
        script_(task_.script, bank_, solver_),
        prover_(bank_, solver_, script_.definitions(), {}) {}

  std::string_view run() {
    Goal goal = script_.goals().back();
    if (!goal.unsupported.empty()) return "unknown";
    goal.incomplete = true;
    relay_.queue({solver_.script(denialOf(goal, {}, script_.definitions()))});
    relay_.send();
    std::jthread listener([this](const std::stop_token& stop) { listenToZ3(stop); });
    if (search(waysToProve(goal))) return "unsat";
    listener.join();
    if (provedByZ3_) return "unsat";
    return secondsLeft() > 0 ? "unknown" : "timeout";
  }

 private:
  struct Part {
    Goal goal;
    /// Whether each of the two has given up before its turn was over.
    bool beyondZ3 = false;
    bool beyondProver = false;
  };
  /// The goal holds if all of these do.
  using Way = std::vector<Part>;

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

  std::vector<Way> waysToProve(Goal goal) const {
    std::vector<Way> ways{{{goal, true}},
                          {{withFewAssumptions(goal, script_.definitions()), false, true}}};
    for (const Terms& cases : clients::why3::inductionsOnDerivations(goal, task_)) {
      Way& way = ways.emplace_back();
      for (const Term formula : cases) {
        goal.formula = formula;
        goal.variables = variablesOf(formula);
        way.push_back({goal});
      }
    }
    return ways;
  }

  bool search(std::vector<Way> ways) {
    for (double turn = kFirstTurn; !ways.empty() && secondsLeft() > 0; turn *= kTurnGrowth) {
      if (ways.size() == 1 && ways[0].size() == 1) turn = secondsLeft();
      for (const auto method : {&Why3Check::instantiate, &Why3Check::induct}) {
        for (Way& way : ways) {
          std::erase_if(way, [&](Part& part) {
            return (this->*method)(part, std::min(turn, secondsLeft()));
          });
          if (way.empty()) return true;
        }
      }
      std::erase_if(ways, [](const Way& way) {
        return std::ranges::any_of(
            way, [](const Part& part) { return part.beyondZ3 && part.beyondProver; });
      });
    }
    return false;
  }

  bool instantiate(Part& part, double seconds) {
    if (part.beyondZ3) return false;
    const double before = secondsLeft();
    const bool proved = isRefutedWithin(seconds, std::numeric_limits<unsigned>::max(),
                                        denialOf(part.goal, {}, script_.definitions()), solver_);
    part.beyondZ3 = before - secondsLeft() < seconds || (part.beyondProver && seconds > kFirstTurn);
    return proved;
  }

  bool induct(Part& part, double seconds) {
    if (part.beyondProver || seconds <= 0) return false;
    prover_.options() = {.seconds = seconds, .trustDefinitions = true, .stopAtCandidate = true};
    const Outcome outcome = prover_.decide(part.goal);
    part.beyondProver = outcome.stop != Stop::Timeout;
    return outcome.verdict == Verdict::Proved;
  }

  Relay::Clock::time_point due_;
  Relay relay_;
  clients::why3::Task task_;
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
