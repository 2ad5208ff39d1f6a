// What one stage may spend on one place. It is counted in steps, which are the prover's and Z3's
// resource units, and are the same at each run. The clock only stops work that takes far longer
// than its steps say, and a place whose time is up.
#pragma once

#include <cinch/cinch.h>

#include "integration/verifier/run/clock.h"

namespace cinch::verifier {

/// Z3 has two solvers for arithmetic, and each settles much that the other does not.
enum class Arithmetic : std::uint8_t {
  Default,
  Simplex,
  /// The simplex, content with a model in which an integer is a fraction. It fails quickly.
  Relaxed,
};

z3::solver solverWith(z3::context& context, Arithmetic arithmetic);
/// Z3 may have none after all, where the time ran out just as it answered.
std::optional<z3::model> modelOf(const z3::solver& solver);

/// What a call of the tactic has given.
struct Search : Result {
  Cutoff cutoff = Cutoff::None;

  /// Whether a larger budget might have given an answer.
  bool wasCutShort() const { return cutoff == Cutoff::Cancellation || cutoff == Cutoff::Steps; }
};

/// Its copies and its parts draw on one account.
class Budget {
 public:
  /// About what a machine does in a second.
  static constexpr double kStepsInASecond = 3e6;
  /// An operation of an interpreter is this many times quicker than a step.
  static constexpr std::int64_t kOperationsInAStep = 6;
  static constexpr std::int64_t kOperationsToStartARun = 100;

  /// `due` is when the time of the place is up.
  Budget(int stageRound, double steps, Clock::time_point due, std::size_t bytes = 0);

  /// At most `steps` of what is left, for work as deep as that of `partRound`.
  Budget part(int partRound, std::int64_t steps) const;

  void charge(std::int64_t steps) const { *used_ += steps; }
  void chargeRun(std::int64_t operations) const {
    charge((kOperationsToStartARun + operations) / kOperationsInAStep);
  }
  bool spent() const { return *used_ >= limit_ || isPast(end); }
  std::int64_t left() const { return std::max<std::int64_t>(limit_ - *used_, 0); }

  /// A limit that is `first` in the first round, and four times the last in each of the next four.
  int grown(int first) const { return first << (2 * std::min(round, 4)); }

  Arithmetic arithmetic() const {
    return round % 2 == 0 ? Arithmetic::Simplex : Arithmetic::Default;
  }
  /// One check, within `work` steps unless that is zero.
  z3::check_result check(z3::solver& solver, const z3::expr_vector& assumptions,
                         unsigned work) const;
  /// Runs `call`, which is a search of `tactic`.
  Search search(Tactic& tactic, const std::function<Result()>& call) const;

  /// From zero. Each round of stages goes deeper than the last.
  int round;
  Clock::time_point end;

 private:
  /// As in `runUntil`.
  std::size_t bytes_;
  std::int64_t limit_;
  std::shared_ptr<std::int64_t> used_ = std::make_shared<std::int64_t>();
};

/// When to give up on an interpreter that is to make so many operations, or an unknown number.
Clock::time_point endOfARun(std::int64_t operations = 0);

}  // namespace cinch::verifier
