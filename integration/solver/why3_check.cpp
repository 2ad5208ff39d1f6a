#include "integration/solver/why3_check.h"

#include <algorithm>
#include <chrono>

#include "integration/clients/why3/derivations.h"
#include "integration/smtlib/script.h"
#include "integration/solver/instantiation.h"
#include "prover/limits/leash.h"
#include "prover/prover.h"

namespace cinch {
namespace {

using Clock = std::chrono::steady_clock;

// A turn starts from the beginning, so each is far longer than the last.
constexpr double kFirstTurn = 0.06;
constexpr double kTurnGrowth = 6;

class Why3Check {
 public:
  Why3Check(const clients::why3::Task& task, Clock::time_point due)
      : due_(due),
        script_(task.script, bank_, solver_),
        prover_(bank_, solver_, script_.definitions(), {}) {
    Goal goal = script_.goals().back();
    if (!goal.unsupported.empty()) return;
    goal.incomplete = true;
    ways_.push_back({{goal}});
    for (const Terms& cases : clients::why3::inductionsOnDerivations(goal, task)) {
      Way& way = ways_.emplace_back();
      for (const Term formula : cases) {
        goal.formula = formula;
        goal.variables = variablesOf(formula);
        way.push_back({goal});
      }
    }
  }

  std::string_view run() {
    for (double turn = kFirstTurn; !ways_.empty() && secondsLeft() > 0; turn *= kTurnGrowth) {
      for (const auto method : {&Why3Check::instantiate, &Why3Check::induct}) {
        for (Way& way : ways_) {
          // The cases of one induction share a turn.
          const double share = turn / static_cast<double>(ways_.size());
          std::erase_if(way, [&](Part& part) { return (this->*method)(part, share); });
          if (way.empty()) return "unsat";
        }
      }
      std::erase_if(ways_, [](const Way& way) {
        return std::ranges::any_of(
            way, [](const Part& part) { return part.saturated && part.beyondInduction; });
      });
    }
    return ways_.empty() ? "unknown" : "timeout";
  }

 private:
  struct Part {
    Goal goal;
    /// Whether each method has given up before its turn was over.
    bool saturated = false;
    bool beyondInduction = false;
  };
  /// The goal holds if all of these do.
  using Way = std::vector<Part>;

  double secondsLeft() const { return std::chrono::duration<double>(due_ - Clock::now()).count(); }

  bool instantiate(Part& part, double turn) {
    if (part.saturated) return false;
    const double seconds =
        std::min(part.beyondInduction && ways_.size() == 1 ? secondsLeft() : turn, secondsLeft());
    const double before = secondsLeft();
    const bool follows = followsByInstantiation(part.goal, {}, script_.definitions(), solver_,
                                                seconds, std::numeric_limits<unsigned>::max());
    part.saturated = before - secondsLeft() < seconds;
    return follows;
  }

  bool induct(Part& part, double turn) {
    if (part.beyondInduction || secondsLeft() <= 0) return false;
    prover_.options() = {
        .seconds =
            std::min(part.saturated && ways_.size() == 1 ? secondsLeft() : turn, secondsLeft()),
        .trustDefinitions = true,
        .stopAtCandidate = true};
    const Outcome outcome = prover_.decide(part.goal);
    part.beyondInduction = outcome.reason != "timeout";
    return outcome.verdict == Verdict::Proved;
  }

  Clock::time_point due_;
  TermBank bank_;
  Solver solver_{bank_};
  Script script_;
  Prover prover_;
  std::vector<Way> ways_;
};

}  // namespace

std::string_view answerToWhy3(std::string_view task, double seconds) {
  const Clock::time_point due = Leash::after(seconds);
  const clients::why3::Task read = clients::why3::readTask(task);
  return Why3Check(read, due).run();
}

}  // namespace cinch
