#include "integration/verifier/engines/conditions/unroller.h"

#include <array>

namespace cinch::verifier::conditions {
namespace {

/// In the order in which they are tried. Narrow inputs make for small witnesses and easy proofs.
constexpr std::array kWidths{4U, 16U, 0U};
constexpr std::size_t kMostFrames = 30000;

/// How much deeper a call goes. Entering a recursion or a traversal is not yet a turn of it.
std::size_t depthOfCall(const Procedure& caller, const Procedure& callee) {
  const bool starts = callee.is(Procedure::Role::Library) && &callee != &caller;
  return callee.component.recursive && callee.component == caller.component && !starts ? 1 : 0;
}

}  // namespace

Unroller::Unroller(Encoding& encoding, const Procedure& entry, const Place* place,
                   std::set<const Procedure*> reaching)
    : lists_(encoding.lists),
      entry_(entry),
      place_(place),
      reaching_(std::move(reaching)),
      solver_(solverWith(encoding.context, Arithmetic::Simplex)) {
  for (const unsigned bits : kWidths) {
    if (bits != 0) widths_.emplace(bits, fresh("narrow", encoding.context.bool_sort()));
  }
  root_ = &frameFor(entry, entry.parameters, false, 0);
  solver_.add(root_->fails);
  boundInputs(entry.parameters);
}

const Unroller::Frame& Unroller::frameFor(const Procedure& callee, const Exprs& arguments,
                                          bool screening, std::size_t depth) {
  z3::context& context = solver_.ctx();
  const bool mayFail = !screening && reaching_.contains(&callee);
  std::vector<unsigned> key;
  for (const z3::expr& argument : arguments) key.push_back(argument.id());
  const auto [entry, added] = frames_.try_emplace(
      {&callee, !mayFail, key},
      Frame{&callee, arguments, !mayFail, fresh("returns", context.bool_sort()),
            mayFail ? fresh("fails", context.bool_sort()) : context.bool_val(false), depth});
  Frame& frame = entry->second;
  // Frames are unfolded in order of depth, so one to which a shorter way turns up is still folded.
  if (!added && depth < frame.depth) {
    const auto [first, end] = folded_.equal_range(frame.depth);
    folded_.erase(
        std::find_if(first, end, [&](const auto& other) { return other.second == &frame; }));
    folded_.emplace(frame.depth = depth, &frame);
  }
  if (!added) return frame;
  folded_.emplace(depth, &frame);
  // So a bound on the size of a list shows where the executions end.
  if (lists_.isCallOf(ListFunction::Size, callee.body.result)) {
    add(callee.resultAt(arguments) >= 0);
  }
  return entry->second;
}

void Unroller::unfold(const Frame& frame, std::size_t depth) {
  const Instance instance = frame.callee->at(frame.arguments, true);
  z3::expr alive = solver_.ctx().bool_val(true);
  z3::expr_vector failures(solver_.ctx());
  Exprs terms{instance.value};
  for (const Step& step : instance.steps) {
    if (step.guard.is_false()) continue;
    z3::expr passes = step.formula;
    z3::expr fails = step.place == place_ ? negated(step.formula) : solver_.ctx().bool_val(false);
    if (step.callee != nullptr) {
      const Frame& inner =
          frameFor(*step.callee, step.arguments, frame.screening || step.is(Step::Kind::Screen),
                   depth + depthOfCall(*frame.callee, *step.callee));
      passes = both(inner.returns, passes);
      fails = inner.fails;
    }
    if (!fails.is_false()) failures.push_back(alive && step.guard && fails);
    // A name for each prefix keeps the formula linear in the number of steps.
    const z3::expr next = fresh("alive", alive.get_sort());
    add(z3::implies(next, both(alive, implied(step.guard, passes))));
    alive = next;
    terms.insert(terms.end(), {step.guard, step.formula});
  }
  add(z3::implies(frame.returns, alive && instance.result == instance.value));
  if (!frame.screening) add(z3::implies(frame.fails, z3::mk_or(failures)));
  boundInputs(terms);
}

/// Lets each width limit the integers in `terms` that are parts of the input.
void Unroller::boundInputs(const Exprs& terms) {
  walk(terms, [&](const z3::expr& term) {
    if (!bounded_.emplace(term.id(), term).second) return false;
    if (!term.is_int()) return true;
    z3::expr root = term;
    while (applies(root, Z3_OP_DT_ACCESSOR)) root = root.arg(0);
    if (!contains(entry_.parameters, root)) return true;
    for (const auto& [bits, narrow] : widths_) {
      const int half = 1 << (bits - 1);
      add(z3::implies(narrow, -half <= term && term < half));
    }
    return false;
  });
}

bool Unroller::unfoldAll(const Budget& budget) {
  while (!folded_.empty() && folded_.begin()->first <= depth_) {
    exhausted_ = frames_.size() > kMostFrames;
    if (exhausted_ || budget.spent()) return false;
    const auto [depth, frame] = *folded_.begin();
    folded_.erase(folded_.begin());
    unfold(*frame, depth);
  }
  return true;
}

void Unroller::add(const z3::expr& formula) {
  solver_.add(meaning_.emplace_back(formula));
}

bool Unroller::returnsWithin(const Bounds& bounds) const {
  return std::ranges::any_of(returning_, [&](const auto& entry) {
    const auto [bits, depth] = entry;
    return depth <= bounds.depth && (bounds.bits == 0 || (bits != 0 && bits <= bounds.bits));
  });
}

void Unroller::seekReturn(const Budget& budget, const Exprs& limits, unsigned bits) {
  if (returnsWithin({depth_, bits})) return;
  z3::solver solver = solverWith(solver_.ctx(), budget.arithmetic());
  solver.add(vectorOf(solver.ctx(), meaning_));
  solver.add(root_->returns);
  if (budget.check(solver, vectorOf(solver.ctx(), limits), 0) == z3::sat) returning_[bits] = depth_;
}

bool Unroller::examine(const Budget& budget, const std::function<bool(const z3::model&)>& confirm) {
  z3::context& context = solver_.ctx();
  const z3::expr shallow = fresh("shallow", context.bool_sort());
  for (const auto& [depth, frame] : folded_) {
    add(z3::implies(shallow, !frame->returns && !frame->fails));
  }
  for (const unsigned bits : kWidths) {
    Exprs limits{shallow};
    if (bits != 0) limits.push_back(widths_.at(bits));
    const z3::check_result answer = budget.check(solver_, vectorOf(context, limits), 0);
    if (answer == z3::sat) {
      const std::optional<z3::model> model = modelOf(solver_);
      if (!model) return false;
      misled_ = !confirm(*model);
      exhausted_ = !misled_ || (bits == 0 && folded_.empty());
      if (!exhausted_ && bits != 0) continue;
      return !exhausted_;
    }
    if (answer == z3::unknown) {
      exhausted_ = !budget.spent() && ++giveUps_ > 1;
      return false;
    }
    Exprs core;
    for (const z3::expr& needed : solver_.unsat_core()) core.push_back(needed);
    const bool narrow = bits != 0 && contains(core, limits.back());
    if (!narrow || !cleared_ || cleared_->bits != 0) cleared_ = {depth_, narrow ? bits : 0};
    complete_ = !narrow && (core.empty() || folded_.empty());
    if (!complete_) seekReturn(budget, limits, bits);
    if (narrow) continue;
    exhausted_ = complete_;
    // With no narrow execution that ends, a wide one may.
    if (!complete_ && bits != 0) seekReturn(budget, {shallow}, 0);
    break;
  }
  return !exhausted_;
}

void Unroller::search(const Budget& budget, const std::function<bool(const z3::model&)>& confirm) {
  constexpr std::size_t kGrowth = 3;
  if (budget.round > 0 && !exhausted_) {
    const z3::expr_vector assertions = solver_.assertions();
    solver_ = solverWith(solver_.ctx(), budget.arithmetic());
    solver_.add(assertions);
  }
  while (!exhausted_ && unfoldAll(budget) && examine(budget, confirm)) {
    depth_ += 1 + depth_ / kGrowth;
  }
}

}  // namespace cinch::verifier::conditions
