#include "integration/verifier/driver/budget.h"

#include <algorithm>

namespace cinch::verifier {
namespace {

/// Z3 counts next to nothing in some of its work, such as on polynomials. The clock steps in at
/// this many times what the steps should take, which leaves room for a slow machine.
constexpr double kSlowestPace = 8;
constexpr double kShortestPatience = 0.5;
constexpr double kLargestBudget = 1e15;
/// What it costs to set up a check and a search, beside their own counts.
constexpr std::int64_t kStepsOfACheck = 300;
constexpr std::int64_t kStepsOfASearch = 3000;

/// The resource units that the context of `solver` has used so far.
std::int64_t countOf(const z3::solver& solver) {
  const z3::stats statistics = solver.statistics();
  for (unsigned i = 0; i < statistics.size(); ++i) {
    if (statistics.key(i) != "rlimit count") continue;
    return statistics.is_uint(i) ? statistics.uint_value(i)
                                 : static_cast<std::int64_t>(statistics.double_value(i));
  }
  return 0;
}

double patienceFor(double steps) {
  return kShortestPatience + kSlowestPace * steps / Budget::kStepsInASecond;
}

}  // namespace

z3::solver solverWith(z3::context& context, Arithmetic arithmetic) {
  z3::solver solver(context, z3::solver::simple());
  z3::params options(context);
  options.set("auto_config", false);
  if (arithmetic != Arithmetic::Default) options.set("arith.solver", 2U);
  options.set("arith.ignore_int", arithmetic == Arithmetic::Relaxed);
  solver.set(options);
  return solver;
}

std::optional<z3::model> modelOf(const z3::solver& solver) {
  try {
    return solver.get_model();
  } catch (const z3::exception&) {
    return std::nullopt;
  }
}

Budget::Budget(int stageRound, double steps, Clock::time_point due, std::size_t bytes)
    : round(stageRound),
      end(std::min(due, after(patienceFor(steps)))),
      bytes_(bytes),
      limit_(static_cast<std::int64_t>(std::min(steps, kLargestBudget))) {}

Budget Budget::part(int partRound, std::int64_t steps) const {
  Budget result(partRound, static_cast<double>(steps), end, bytes_);
  result.used_ = used_;
  result.limit_ = *used_ + std::min(steps, left());
  return result;
}

z3::check_result Budget::check(z3::solver& solver, const z3::expr_vector& assumptions,
                               unsigned work) const {
  if (spent()) return z3::unknown;
  const std::int64_t most = work == 0 ? std::numeric_limits<int>::max() : work;
  const Budget share = part(round, std::min(most, left()));
  z3::params limits(solver.ctx());
  limits.set("rlimit", static_cast<unsigned>(share.left()));
  limits.set("ctrl_c", false);
  solver.set(limits);
  const std::int64_t before = countOf(solver);
  z3::check_result answer = z3::unknown;
  runUntil(
      share.end, [&] { answer = solver.check(assumptions); },
      [&] { Z3_solver_interrupt(solver.ctx(), solver); }, bytes_);
  charge(kStepsOfACheck + std::max<std::int64_t>(countOf(solver) - before, 0));
  return answer;
}

Search Budget::search(Tactic& tactic, const std::function<Result()>& call) const {
  // Its own limit is on the wall clock.
  tactic.settings().timeout = std::chrono::milliseconds::max();
  tactic.limitSteps(left());
  std::optional<Result> result;
  runUntil(end, [&] { result = call(); }, [&] { tactic.cancel(); }, bytes_);
  charge(kStepsOfASearch + tactic.steps());
  return {std::move(result).value(), tactic.cutoff()};
}

Clock::time_point endOfARun(std::int64_t operations) {
  constexpr double kShortestRun = 2;
  const double steps = static_cast<double>(operations) / Budget::kOperationsInAStep;
  return after(std::max(patienceFor(steps), kShortestRun));
}

}  // namespace cinch::verifier
