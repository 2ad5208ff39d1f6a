#include "integration/hosts/dafny/model/solver.h"

namespace cinch::dafny {
namespace {

/// As in Dafny.
constexpr double kDeepestInstance = 44;
/// Arithmetic on products may not count its steps.
constexpr double kSecondsForAMillionSteps = 2.5;

unsigned stepsSoFar(const z3::solver& solver) {
  const z3::stats statistics = solver.statistics();
  for (unsigned i = 0; i < statistics.size(); ++i) {
    if (statistics.key(i) == "rlimit count")
      return statistics.is_uint(i) ? statistics.uint_value(i) : 0;
  }
  return 0;
}

}  // namespace

Model::Model(const Callable& member, verifier::Clock::time_point due)
    : end(due), encoding_(context_, member), solver_(context_, z3::solver::simple()) {
  start();
}

void Model::start() {
  z3::params options(context_);
  options.set("auto_config", false);
  options.set("mbqi", false);
  options.set("qi.eager_threshold", kDeepestInstance);
  // Z3 4.8 takes that one from its global settings alone.
  options.set("qi.lazy_threshold", kDeepestInstance);
  options.set("delay_units", true);
  options.set("arith.solver", 2U);
  options.set("ctrl_c", false);
  solver_ = z3::solver(context_, z3::solver::simple());
  solver_.set(options);
  lawsAdded_ = 0;
  spoilt_ = false;
}

void Model::checkTime() const {
  if (verifier::isPast(end)) throw OutOfTime();
}

Query::Query(Model& model) : model_(model) {
  open();
}

/// Z3 4.8 may crash in a solver that it has once been stopped in, so that one is not used again.
void Query::open() {
  if (model_.spoilt_) model_.start();
  const std::vector<z3::expr>& laws = model_.encoding_.laws();
  for (; model_.lawsAdded_ < laws.size(); ++model_.lawsAdded_)
    model_.solver_.add(laws[model_.lawsAdded_]);
  lawsAdded_ = laws.size();
  model_.solver_.push();
  for (const z3::expr& formula : formulas_) model_.solver_.add(formula);
}

Query::~Query() {
  if (model_.spoilt_) return;
  Z3_solver_pop(model_.context_, model_.solver_,
                Z3_solver_get_num_scopes(model_.context_, model_.solver_));
}

void Query::add(const z3::expr& formula) {
  if (model_.spoilt_) open();
  formulas_.push_back(formula);
  const std::vector<z3::expr>& laws = model_.encoding_.laws();
  for (; lawsAdded_ < laws.size(); ++lawsAdded_) model_.solver_.add(laws[lawsAdded_]);
  model_.solver_.add(formula);
}

void Query::assume(Expr formula) {
  add(model_.encoding_.given(formula));
}

std::size_t Query::offer(Expr formula) {
  switches_.push_back(
      model_.context_.bool_const(("offer" + std::to_string(switches_.size())).c_str()));
  add(z3::implies(switches_.back(), model_.encoding_.given(formula)));
  return switches_.size() - 1;
}

std::optional<Query::Offers> Query::prove(Expr goal, const Offers& offers, unsigned effort) {
  model_.checkTime();
  if (goal.isTrue()) return Offers();
  z3::solver& solver = model_.solver_;
  const z3::expr denial = !model_.encoding_.claimed(goal);
  add(model_.context_.bool_val(true));
  z3::expr_vector chosen(model_.context_);
  for (const std::size_t offer : offers) chosen.push_back(switches_[offer]);
  solver.push();
  solver.add(denial);
  z3::params limit(model_.context_);
  limit.set("rlimit", effort);
  solver.set(limit);
  const unsigned before = stepsSoFar(solver);
  z3::check_result answer = z3::unknown;
  verifier::runUntil(
      std::min(model_.end, verifier::after(0.05 + kSecondsForAMillionSteps * effort / 1e6)),
      [&] { answer = solver.check(chosen); },
      [&] { Z3_solver_interrupt(model_.context_, solver); });
  steps = stepsSoFar(solver) - before;
  exhausted =
      answer == z3::unknown && solver.reason_unknown().find("incomplete") == std::string::npos;
  model_.spoilt_ = model_.spoilt_ || exhausted;
  std::optional<Offers> used;
  if (answer == z3::unsat) {
    std::set<unsigned> core;
    for (const z3::expr& one : solver.unsat_core()) core.insert(one.id());
    used = offers;
    std::erase_if(*used, [&](std::size_t offer) { return !core.contains(switches_[offer].id()); });
  }
  if (!exhausted) solver.pop();
  return used;
}

}  // namespace cinch::dafny
