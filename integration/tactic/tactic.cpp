// The public class: it moves each call to a deep stack, and turns every failure into an `Error`.
#include "integration/formats/text/output.h"
#include "integration/tactic/state.h"
#include "prover/limits/deep_stack.h"

namespace cinch {
namespace {

template <class Call>
auto safely(Call&& call) {
  std::optional<decltype(call())> result;
  try {
    withDeepStack([&] { result.emplace(call()); });
  } catch (const IllFormed& error) {
    throw Error(error.what());
  } catch (const OutputError& error) {
    throw Error(error.what());
  } catch (const z3::exception& error) {
    throw Error(error.msg());
  }
  return std::move(result).value();
}

z3::expr replaced(z3::expr expression,
                  const std::vector<std::pair<z3::expr, z3::expr>>& replacements) {
  z3::expr_vector from(expression.ctx());
  z3::expr_vector to(expression.ctx());
  for (const auto& [old, fresh] : replacements) {
    from.push_back(old);
    to.push_back(fresh);
  }
  return expression.substitute(from, to);
}

}  // namespace

Tactic::Tactic(z3::context& context, Settings settings)
    : state_(std::make_unique<State>(context, std::move(settings))) {}
Tactic::Tactic(Tactic&& other) noexcept = default;
Tactic& Tactic::operator=(Tactic&& other) noexcept = default;
Tactic::~Tactic() = default;

Settings& Tactic::settings() {
  return state_->settings;
}

void Tactic::define(const z3::expr& head, const z3::expr& body) {
  state_->resume();
  safely([&] {
    state_->define(head, body);
    return true;
  });
}

void Tactic::assume(const z3::expr& formula) {
  state_->resume();
  safely([&] {
    state_->assume(formula);
    return true;
  });
}

void Tactic::push() {
  state_->push();
}

void Tactic::pop() {
  state_->pop();
}

Result Tactic::prove(const z3::expr& formula) {
  state_->begin();
  return safely([&] { return state_->prove(formula, {}); });
}

Result Tactic::check(const z3::solver& solver) {
  state_->begin();
  return safely([&] { return state_->check(solver); });
}

Result Tactic::solve(const z3::expr_vector& clauses) {
  return solve(clauses, z3::expr_vector(clauses.ctx()));
}

Result Tactic::solve(const z3::expr_vector& clauses, const z3::expr_vector& hints) {
  state_->begin();
  return safely([&] { return state_->solve(clauses, hints); });
}

Result Tactic::replay(const z3::expr& formula, const std::string& certificate) {
  state_->begin();
  return safely([&] { return state_->replay(formula, certificate); });
}

Cutoff Tactic::cutoff() const {
  return state_->cutoff;
}

std::optional<z3::expr> Tactic::stuck() const {
  return state_->stuck;
}

z3::expr Tactic::reduce(const Reduction& reduction) {
  state_->resume();
  return safely([&] { return state_->reduce(reduction); });
}

Result Tactic::prove(const Reduction& reduction, const z3::expr& property,
                     const std::optional<Invariant>& invariant) {
  state_->begin();
  return safely([&] {
    const auto atEndOf = [&](const Reduction& fold) {
      return replaced(property, {{fold.accumulator, state_->reduce(fold)}});
    };
    std::vector<z3::expr> hints;
    if (invariant) {
      // It holds at the start, and wherever it holds the rest of the reduction ends well.
      const Reduction underWay{invariant->rest, reduction.accumulator, reduction.step,
                               reduction.accumulator, reduction.element};
      hints = {replaced(invariant->formula, {{reduction.accumulator, reduction.start},
                                             {invariant->rest, reduction.list}}),
               z3::implies(invariant->formula, atEndOf(underWay))};
    }
    return state_->prove(atEndOf(reduction), hints);
  });
}

std::vector<z3::goal> Tactic::apply(const z3::goal& goal) {
  state_->begin();
  return safely([&] { return state_->apply(goal); });
}

z3::expr Tactic::guarded(const z3::expr& formula) {
  state_->begin();
  return safely([&] { return state_->guarded(formula); });
}

void Tactic::limitSteps(std::int64_t steps) {
  state_->stepLimit = steps;
}

std::int64_t Tactic::steps() const {
  return state_->steps;
}

void Tactic::cancel() {
  state_->cancel();
}

}  // namespace cinch
