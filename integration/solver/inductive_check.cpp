#include "integration/solver/inductive_check.h"

#include <algorithm>

#include "integration/solver/conditions.h"
#include "integration/solver/instantiation.h"
#include "prover/search/derivation.h"
#include "rewrite/print.h"

namespace cinch {

InductiveCheck::InductiveCheck(Transcript& transcript, std::span<const SExpr> literals,
                               double seconds)
    : transcript_(transcript), literals_(literals), limit_(seconds) {}

void InductiveCheck::cancel() {
  cancelled_ = true;
  if (Transcript::Engine* engine = engine_) engine->prover.cancel();
}

double InductiveCheck::secondsLeft() const {
  return cancelled_ ? 0 : (limit_ - (std::chrono::steady_clock::now() - started_)).count();
}

Finding InductiveCheck::run() {
  Transcript::Engine& engine = transcript_.read();
  engine.prover.resume();
  engine_ = &engine;
  std::vector<Assertion> assumed;
  for (const SExpr& literal : literals_) {
    assumed.push_back(readFormula(literal, false, engine.declarations));
  }
  Goal goal = transcript_.goal(assumed);
  if (!goal.unsupported.empty()) return {.reason = goal.unsupported};
  const Traits& traits = transcript_.traits();
  goal.incomplete = goal.incomplete || traits.labelled;
  if (traits.beyondZ3) return decideAlone(goal);
  if (!needsInduction(goal)) return {};
  const Terms conditions = conditionsOf(goal.formula);
  if (conditions.size() == 1 && !traits.labelled) return decideWhole(goal);

  Finding parts = decideByParts(goal, conditions);
  if (parts.verdict == Verdict::Proved || traits.labelled) return parts;
  // The conjuncts of a goal may need one another as hypotheses.
  Finding whole = decideWhole(goal);
  return whole.verdict == Verdict::Unknown ? parts : whole;
}

Finding InductiveCheck::decideAlone(const Goal& goal) {
  constexpr unsigned kFirstBudget = 100000;
  constexpr double kOwnShare = 0.6;
  const auto follows = [&](unsigned budget) {
    return followsByInstantiation(goal, *engine_.load(), secondsLeft(), budget);
  };
  if (!follows(kFirstBudget)) {
    const auto limit = std::exchange(limit_, limit_ * kOwnShare);
    Finding finding = decideWhole(goal);
    limit_ = limit;
    if (finding.verdict != Verdict::Unknown || !follows(std::numeric_limits<unsigned>::max())) {
      return finding;
    }
  }
  assumed_.insert(goal.assumptions.begin(), goal.assumptions.end());
  return {Verdict::Proved, "", coreOf(goal)};
}

bool InductiveCheck::needsInduction(const Goal& goal) {
  if (std::ranges::any_of(variablesOf(goal.formula),
                          [](Term variable) { return variable.sort()->recursive; })) {
    return true;
  }
  Prover& prover = engine_.load()->prover;
  prover.options().seconds = secondsLeft();
  const Symbols functions = functionsOf(goal.formula);
  const Knowledge* knowledge = prover.prepare(goal, functions);
  if (knowledge == nullptr) return false;
  return std::ranges::any_of(
      knowledge->session.definitions.reachableFrom(functions), [&](const Symbol* function) {
        const Standing* standing = knowledge->admission.standingOf(function);
        return standing != nullptr && standing->kind != Standing::Kind::NotRecursive;
      });
}

Finding InductiveCheck::decideWhole(const Goal& goal) {
  if (secondsLeft() <= 0) return {.reason = "timeout"};
  Prover& prover = engine_.load()->prover;
  prover.options() = {
      .seconds = secondsLeft(), .trustDefinitions = true, .stopAtCandidate = goal.incomplete};
  Outcome outcome = prover.decide(goal);
  if (outcome.theorem) noteAssumptions(*outcome.theorem);
  return {outcome.verdict, outcome.reason == "timeout" ? "timeout" : "incomplete", coreOf(goal),
          std::move(outcome.counterexample)};
}

Finding InductiveCheck::decideByParts(const Goal& goal, const Terms& conditions) {
  Prover& prover = engine_.load()->prover;
  Finding finding{Verdict::Proved};
  Goal part = goal;
  part.incomplete = true;
  for (const Term condition : conditions) {
    part.formula = condition;
    part.variables = variablesOf(condition);
    Outcome outcome;
    if (secondsLeft() > 0 && needsInduction(part)) {
      const bool alone = conditions.size() == 1;
      prover.options() = {.seconds = secondsLeft() / (alone ? 1 : 2),
                          .trustDefinitions = true,
                          .stopAtCandidate = true};
      outcome = prover.decide(part);
    }
    if (outcome.verdict == Verdict::Proved && outcome.theorem) {
      noteAssumptions(*outcome.theorem);
      finding.facts += assertionOf(condition);
    } else {
      finding.verdict = Verdict::Unknown;
    }
  }
  finding.core = coreOf(goal);
  // Z3 would leave what these rest on out of its cores.
  if (transcript_.traits().named || !literals_.empty()) finding.facts.clear();
  return finding;
}

/// Empty unless the text is known to mean the formula.
std::string InductiveCheck::assertionOf(Term formula) const {
  Declarations& declarations = engine_.load()->declarations;
  const Substitution constants = declarations.constants();
  const Term instance = constants(formula);
  Printer printer({.exact = true});
  const Terms variables = variablesOf(instance);
  const std::string text = printer.closed(instance);
  try {
    const std::vector<SExpr> syntax = parseSExprs(text);
    const Term reread = declarations.reader({}).read(syntax.at(0));
    const Term meant =
        variables.empty() ? instance : instance.bank().bind(Op::Forall, variables, instance);
    return constants(reread) == meant ? "(assert " + text + ")\n" : "";
  } catch (const InputError&) {
    return "";
  }
}

void InductiveCheck::noteAssumptions(const Theorem& theorem) {
  for (const Theorem& step : derivationOf(theorem)) {
    if (std::holds_alternative<Assumed>(step.step().rule)) assumed_.insert(step.formula());
  }
}

std::vector<std::string> InductiveCheck::coreOf(const Goal& goal) const {
  const Substitution constants = engine_.load()->declarations.constants();
  std::vector<std::string> core;
  for (const Assertion& assertion : transcript_.assertions()) {
    if (assertion.name.empty() || !assertion.body) continue;
    const Term formula = constants(assertion.body);
    const bool idle = assertion.universal && !assertion.variables.empty() &&
                      assertion.parameters.empty() && holds(goal.assumptions, formula) &&
                      !assumed_.contains(formula);
    if (!idle) core.push_back(quoted(assertion.name));
  }
  for (const SExpr& literal : literals_) core.push_back(literal.str());
  return core;
}

}  // namespace cinch
