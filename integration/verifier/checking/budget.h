#pragma once

#include <z3++.h>

#include <algorithm>
#include <chrono>
#include <optional>

namespace cinch::verifier {

using Clock = std::chrono::steady_clock;

/// Z3 has two solvers for arithmetic, and each settles much that the other does not.
enum class Arithmetic : std::uint8_t {
  Default,
  Simplex,
  /// The simplex, content with a model in which an integer is a fraction. It fails quickly.
  Relaxed,
};

inline z3::solver solverWith(z3::context& context, Arithmetic arithmetic) {
  z3::solver solver(context, z3::solver::simple());
  z3::params options(context);
  options.set("auto_config", false);
  if (arithmetic != Arithmetic::Default) options.set("arith.solver", 2U);
  options.set("arith.ignore_int", arithmetic == Arithmetic::Relaxed);
  solver.set(options);
  return solver;
}

/// Z3 may have none after all, where the time ran out just as it answered.
inline std::optional<z3::model> modelOf(const z3::solver& solver) {
  try {
    return solver.get_model();
  } catch (const z3::exception&) {
    return std::nullopt;
  }
}

/// What one stage may spend on one place.
struct Budget {
  /// From zero. Each round of stages goes deeper than the last.
  int round = 0;
  Clock::time_point end;

  Arithmetic arithmetic() const {
    return round % 2 == 0 ? Arithmetic::Simplex : Arithmetic::Default;
  }
  bool spent() const { return Clock::now() >= end; }
  std::chrono::milliseconds left() const {
    using std::chrono::milliseconds;
    return std::clamp(std::chrono::ceil<milliseconds>(end - Clock::now()), milliseconds(1),
                      milliseconds(1 << 30));
  }

  /// One check, within the time and within `work` of Z3's resource units unless that is zero.
  z3::check_result check(z3::solver& solver, const z3::expr_vector& assumptions,
                         unsigned work) const {
    if (spent()) return z3::unknown;
    z3::params limits(solver.ctx());
    limits.set("rlimit", work);
    limits.set("timeout", static_cast<unsigned>(left().count()));
    limits.set("ctrl_c", false);
    solver.set(limits);
    return solver.check(assumptions);
  }
};

}  // namespace cinch::verifier
