#include "prover/refute/refuter.h"

#include <algorithm>

#include "prover/refute/finder.h"
#include "prover/refute/shrink.h"

namespace cinch {
namespace {

/// Ground assumptions become premises, so that the finders aim to satisfy them.
Target targetOf(const Goal& goal, const Session& session) {
  Terms premises;
  for (const Term assumption : goal.assumptions) {
    if (assumption.isGround() && meets(functionsOf(assumption), session.constrained)) {
      premises.push_back(assumption);
    }
  }
  return {implies(premises, goal.formula), goal.variables};
}

/// How long the finders that use Z3 wait. It reads a large formula slowly, and on remainders of
/// products it can overrun its budget by seconds, which the proof would then lack.
std::int64_t delayOfSolver(Term formula, const Session& session) {
  const Terms parts = subtermsWhere(formula, [](Term term) { return !term.isValue(); });
  const Terms all = session.definitions.withEquations({formula});
  const bool overruns = anySubterm(all, [](Term term) {
    return term.isAny(Op::Divide, Op::Modulo) && isNonlinear(term.arguments());
  });
  return session.parameters.symbolicDelayPerTerm * std::ssize(parts) +
         (overruns ? session.parameters.nonlinearDelay : 0);
}

/// The terms whose values show a person why the conclusion fails.
Terms termsToShow(Term formula) {
  const Term atom = atomOf(clauseOf(formula).conclusion);
  Terms terms = outermostCalls(atom);
  if (atom.isAny(Op::Equal, Op::AtMost, Op::Function)) {
    terms.assign(atom.arguments().begin(), atom.arguments().end());
  }
  if (atom.is(Op::Function)) terms.push_back(atom);
  std::erase_if(terms,
                [](Term term) { return term.isValue() || term.isAny(Op::Variable, Op::Closure); });
  return terms;
}

/// The witness with each function's first result as its result everywhere else.
Witness withFirstResultsAsDefaults(Witness witness) {
  Symbols seen;
  for (const auto& [call, result] : std::vector(witness.choices)) {
    if (!call.is(Op::Function) || call.arity() == 0 || !addNew(seen, call.symbol())) continue;
    Terms variables;
    for (const Term argument : call.arguments()) {
      variables.push_back(call.bank().standardVariable(argument.sort(), variables.size()));
    }
    witness.choices.emplace_back(call.bank().make(call.symbol(), variables), result);
  }
  return witness;
}

}  // namespace

Refuter::Refuter(Knowledge& knowledge, const Goal& goal, bool stopAtCandidate)
    : session_(knowledge.session),
      goal_(goal),
      target_(targetOf(goal, session_)),
      confirmation_(knowledge, goal),
      stopAtCandidate_(stopAtCandidate),
      stepsBeforeSolver_(delayOfSolver(target_.formula, session_)) {}

std::optional<Counterexample> Refuter::accept(const Witness& witness) {
  constexpr int kRounds = 40;
  if (!confirmation_.plausible(witness)) return std::nullopt;
  for (int round = 0; round < kRounds && !confirm(witness, parameters_.confirmationSteps * 4);
       ++round) {
    session_.deadline.check();
  }
  return confirmed_;
}

bool Refuter::confirm(const Witness& witness, std::int64_t steps) {
  if (!confirmation_.confirm(witness, std::max(steps, parameters_.confirmationSteps))) return false;
  constexpr std::int64_t kFuel = 1000000;
  Replay& replay = confirmation_.replay();
  replay.load(witness, {});
  replay.evaluate(goal_.formula, kFuel);

  Counterexample result{witness, {}, replay.consulted()};
  for (const Term term : termsToShow(goal_.formula)) {
    if (const Term value = replay.evaluate(term, kFuel)) result.values.emplace_back(term, value);
  }
  Terms facts{goal_.formula};
  for (const Term assumption : goal_.assumptions) {
    if (assumption.isGround() && !holds(goal_.generic, assumption)) facts.push_back(assumption);
  }
  for (const Symbol* function : session_.definitions.reachableFrom(functionsOf(facts))) {
    if (holds(goal_.placeholders, function)) continue;
    Terms parameters;
    for (const Sort sort : function->domain) {
      parameters.push_back(session_.bank.newVariable("x", sort));
    }
    const Definition* definition = session_.definitions.find(function);
    if (definition != nullptr && !definition->recovered) continue;
    Term value = tableOf(function, parameters, witness, session_.solver);
    if (definition != nullptr && parameters.empty()) {
      value = replay.evaluate(session_.bank.make(function), kFuel);
    } else if (definition != nullptr && value) {
      // The assumptions fix it at some arguments. If they make it recursive, show no table.
      const Term call = session_.bank.make(function, parameters);
      const Term body = definition->at(call)(definition->body);
      value = occursIn(call, body) ? replace(body, call, value) : Term();
      if (value && value.hasCalls()) continue;
    }
    if (value) {
      result.declared.emplace_back(
          function,
          parameters.empty() ? value : session_.bank.bind(Op::Closure, parameters, value));
    }
  }
  confirmed_ = std::move(result);
  return true;
}

std::optional<Counterexample> Refuter::consider(Witness witness, std::int64_t steps) {
  if (stopAtCandidate_) {
    const auto open = [&](const auto& choice) {
      return session_.constrained.contains(choice.first.symbol());
    };
    candidate_ = candidate_ ||
                 (std::ranges::none_of(witness.choices, open) && confirmation_.falsifies(witness));
    return std::nullopt;
  }
  if (!confirmation_.plausible(witness)) {
    witness = withFirstResultsAsDefaults(witness);
    if (witness.choices.empty() || !confirmation_.plausible(witness)) return std::nullopt;
  }
  // An earlier witness still waits for its assumptions, and this one needs the same proofs.
  if (unconfirmed_ && unconfirmed_->choices == witness.choices && witness.choices.empty() &&
      !goal_.assumptions.empty()) {
    return std::nullopt;
  }
  if (!confirm(witness, steps)) {
    unconfirmed_ = witness;
    return std::nullopt;
  }
  const Witness smaller = shrink(witness, session_.solver, [&](const Witness& candidate) {
    return confirmation_.plausible(candidate);
  });
  if (smaller != witness) confirm(smaller, steps);
  return confirmed_;
}

std::optional<Counterexample> Refuter::run(std::int64_t steps) {
  if (++rounds_ == 1) {
    finders_.push_back(narrowing(session_, target_, Narrowing::Order::BySize));
    finders_.push_back(randomTesting(session_, target_));
  }
  if (rounds_ == 2) finders_.push_back(narrowing(session_, target_, Narrowing::Order::AtRandom));
  if (rounds_ == 2) session_.tester.growInputsFor(target_.formula);
  stepsBeforeSolver_ -= steps;
  if (rounds_ >= parameters_.firstSymbolicRound && stepsBeforeSolver_ <= 0 &&
      !std::exchange(symbolic_, true)) {
    finders_.push_back(narrowing(session_, target_, Narrowing::Order::DepthFirst));
    finders_.push_back(symbolicUnrolling(session_, target_, goal_.assumptions));
    finders_.push_back(fixedShapes(session_, target_, goal_.assumptions));
  }
  if (unconfirmed_) {
    if (auto found = consider(*std::exchange(unconfirmed_, std::nullopt), steps)) return found;
  }
  int shares = 0;
  for (const auto& finder : finders_) shares += finder->exhausted() ? 0 : finder->share();
  allowances_.resize(finders_.size());
  for (std::size_t i = 0; i < finders_.size(); ++i) {
    const std::unique_ptr<Finder>& finder = finders_[i];
    const Journal::Stage stage(session_.journal, finder->name());
    std::optional<Counterexample> found;
    allowances_[i].spend(
        steps * finder->share() / std::max(shares, 1), session_, [&](std::int64_t until) {
          while (!found && !candidate_ && !finder->exhausted() && session_.spent() < until) {
            if (auto witness = finder->search(until)) found = consider(std::move(*witness), steps);
          }
        });
    if (found) return found;
  }
  return std::nullopt;
}

std::optional<Counterexample> Refuter::examine(const Agenda& agenda, std::int64_t steps) {
  const Journal::Stage stage(session_.journal, "models of subgoals");
  std::optional<Counterexample> found;
  examination_.spend(steps, session_, [&](std::int64_t until) {
    for (const auto& branch : agenda.stuckBranches()) {
      if (found || !branch->stuck || stepsBeforeSolver_ > 0 || session_.spent() >= until) continue;
      const Term subgoal = branch->sequent.clause().formula();
      if (!examined_.insert(subgoal).second) continue;
      auto witness =
          modelOfSubgoal(session_, target_, goal_.assumptions, subgoal, branch->sequent.eliminated);
      if (witness) found = consider(std::move(*witness), steps);
    }
  });
  return found;
}

bool Refuter::exhausted() const {
  return symbolic_ && std::ranges::all_of(finders_, &Finder::exhausted);
}

Coverage Refuter::coverage() const {
  Coverage coverage;
  for (const auto& finder : finders_) finder->report(coverage);
  return coverage;
}

}  // namespace cinch
