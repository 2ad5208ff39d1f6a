#include "integration/solver/z3_shell.h"

#include <fmt/format.h>
#include <z3++.h>

#include "prover/limits/heap.h"

namespace cinch {

Z3Shell::Z3Shell() = default;

Z3Shell::~Z3Shell() = default;

std::string Z3Shell::run(const std::string& commands) {
  if (!context_) {
    requireRoomForZ3();
    preferLargePages();
    context_ = std::make_unique<z3::context>();
  }
  return Z3_eval_smtlib2_string(*context_, commands.c_str());
}

bool Z3Shell::keepProofs() const {
  if (!context_) setParameter("proof", "true");
  return !context_;
}

void Z3Shell::interrupt() {
  Z3_interrupt(*context_);
}

void Z3Shell::resume() {
  // Z3 clears the mark of an interruption at the end of any check, and nowhere else.
  const z3::solver idle(*context_, z3::solver::simple());
  Z3_solver_check(*context_, idle);
}

void Z3Shell::setParameter(const std::string& name, const std::string& value) {
  Z3_global_param_set(name.c_str(), value.c_str());
}

std::string Z3Shell::version() {
  unsigned major = 0;
  unsigned minor = 0;
  unsigned build = 0;
  unsigned revision = 0;
  Z3_get_version(&major, &minor, &build, &revision);
  return fmt::format("Z3 version {}.{}.{} - {} bit", major, minor, build, 8 * sizeof(void*));
}

}  // namespace cinch
