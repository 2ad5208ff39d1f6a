#include "integration/server/solver/inductive_check.h"

#include <fmt/format.h>

#include <algorithm>

#include "integration/formats/report/horn.h"
#include "integration/server/solver/conditions.h"
#include "integration/server/solver/instantiation.h"
#include "integration/server/solver/recursion.h"
#include "rewrite/formula.h"
#include "rewrite/print.h"

namespace cinch {
namespace {

/// For a quick try of Z3's instantiation.
constexpr std::int64_t kBriefBudget = 100000;

}  // namespace

InductiveCheck::InductiveCheck(Transcript& transcript, std::span<const SExpr> literals,
                               double seconds, const SolverSettings& settings)
    : patience(settings.patience),
      transcript_(transcript),
      literals_(literals),
      limit_(seconds),
      steps_(settings.steps.value_or(Options().steps)) {}

void InductiveCheck::cancel() {
  cancelled_ = true;
  if (Transcript::Engine* engine = engine_) engine->prover.cancel();
}

double InductiveCheck::secondsLeft() const {
  const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - started_;
  return cancelled_ || steps_ <= 0 ? 0 : (limit_ - spent).count();
}

Prover& InductiveCheck::prover() {
  Prover& own = engine_.load()->prover;
  own.options() = {.seconds = secondsLeft()};
  return own;
}

Transcript::Engine& InductiveCheck::startEngine() {
  Transcript::Engine& engine = transcript_.read();
  engine.prover.resume();
  engine_ = &engine;
  return engine;
}

Goal InductiveCheck::readGoal() {
  Transcript::Engine& engine = startEngine();
  std::vector<Assertion> assumed;
  for (const SExpr& literal : literals_)
    assumed.push_back(readFormula(literal, false, engine.declarations));
  doubtful_ = transcript_.doubtfulFunctions();
  Goal goal = transcript_.goal(assumed);
  goal.incomplete = goal.incomplete || transcript_.traits().labelled || !doubtful_.empty();
  return goal;
}

Finding InductiveCheck::run() {
  const Goal goal = readGoal();
  if (!goal.unsupported.empty()) return {.reason = goal.unsupported};
  if (goal.horn) return decideClauses(goal);
  const Traits& traits = transcript_.traits();
  if (traits.beyondZ3) return decideAlone(goal);
  // Z3 finds no model beside a universal fact about a recursive function, whatever the goal is.
  if (!traits.recursiveFunctions && !involvesRecursion(goal, prover())) return {};
  const Terms conditions = conditionsOf(goal.formula);
  if (conditions.size() == 1 && !traits.labelled) return decideWhole(goal);
  Finding parts = decideByParts(goal, conditions);
  if (parts.verdict == Verdict::Proved || traits.labelled) return parts;
  // The conjuncts of a goal may need one another as hypotheses.
  Finding whole = decideWhole(goal);
  return whole.verdict == Verdict::Unknown ? parts : whole;
}

Finding InductiveCheck::answerQuery() {
  startEngine();
  doubtful_ = transcript_.doubtfulFunctions();
  const Goal goal = transcript_.goalOfQuery(literals_.front());
  if (!goal.unsupported.empty() || !doubtful_.empty()) return {};
  Finding finding = decideClauses(goal);
  // Unlike a model of the clauses, a witness may rest on a choice of unspecified values.
  return finding.verdict == Verdict::Refuted && !finding.model ? Finding() : finding;
}

Finding InductiveCheck::decideClauses(const Goal& goal) {
  patience.turnTo(Tester::Result::Passed);
  Outcome outcome = decide(goal, secondsLeft());
  assumed_.insert(goal.assumptions.begin(), goal.assumptions.end());
  return {
      outcome.verdict, outcome.stop == Stop::Timeout ? "timeout" : "incomplete",
      coreOf(goal),    std::move(outcome.counterexample),
      goal.formula,    outcome.model ? std::optional(commandsFor(*outcome.model)) : std::nullopt};
}

Finding InductiveCheck::audit() {
  constexpr double kSecondsForAProof = 0.5;
  const Goal goal = readGoal();
  if (!goal.unsupported.empty()) return {};
  const Definitions& definitions = prover().definitions();
  const Symbols reached = definitions.reachableFrom(functionsOf(definitions.withEquations(
      {conjunction(goal.formula.bank(), goal.assumptions), goal.formula})));
  const bool misread =
      std::ranges::any_of(transcript_.recursiveFunctions(), [&](const Symbol* function) {
        return holds(reached, function) &&
               std::ranges::any_of(
                   definitions.reachableFrom({function}), [&](const Symbol* callee) {
                     return callee->domain.empty() && definitions.find(callee) == nullptr;
                   });
      });
  if (!misread) return blameDefinitions(goal, {});
  if (goal.incomplete) patience.cap(kSecondsForAProof);
  Finding finding = decideAlone(goal);
  finding.misread = true;
  return finding;
}

Finding InductiveCheck::reconsider() {
  const Goal goal = readGoal();
  return goal.unsupported.empty() ? decideAlone(goal) : Finding();
}

/// Whether Z3's instantiation proves the goal, with the equations of just the `trusted` ones among
/// the doubtful functions.
bool InductiveCheck::follows(const Goal& goal, const Symbols& trusted, std::int64_t budget) {
  Transcript::Engine& engine = *engine_.load();
  Symbols withheld = doubtful_;
  std::erase_if(withheld, [&](const Symbol* function) { return holds(trusted, function); });
  return isRefutedWithin(secondsLeft(), static_cast<unsigned>(std::min(budget, steps_)),
                         denialOf(goal, withheld, engine.declarations.definitions(), trusted),
                         engine.solver);
}

Finding InductiveCheck::provedByZ3(const Goal& goal) {
  assumed_.insert(goal.assumptions.begin(), goal.assumptions.end());
  return {Verdict::Proved, "", coreOf(goal)};
}

Finding InductiveCheck::blameDefinitions(const Goal& goal, Finding otherwise) {
  if (doubtful_.empty() || !follows(goal, doubtful_, kBriefBudget)) return otherwise;
  Symbols needed = doubtful_;
  for (const Symbol* function : doubtful_) {
    Symbols others = needed;
    std::erase(others, function);
    if (follows(goal, others, kBriefBudget)) needed = std::move(others);
  }
  if (needed.empty()) return provedByZ3(goal);
  std::vector<std::string> names;
  for (const Symbol* function : needed) addNew(names, quoted(function->name));
  return {.reason = fmt::format("incomplete: the definition of {} is not shown to terminate, and "
                                "may contradict itself",
                                fmt::join(names, " and ")),
          .blamesDefinitions = true};
}

Finding InductiveCheck::decideAlone(const Goal& goal) {
  constexpr double kOwnShare = 0.6;
  if (follows(goal, {}, kBriefBudget)) return provedByZ3(goal);
  Finding blame = blameDefinitions(goal, {});
  if (blame.verdict == Verdict::Proved) return blame;
  const auto limit = std::exchange(limit_, limit_ * kOwnShare);
  Finding finding = decideWhole(goal);
  limit_ = limit;
  if (finding.verdict != Verdict::Unknown) return finding;
  if (blame.blamesDefinitions) return blame;
  return follows(goal, {}, std::numeric_limits<unsigned>::max()) ? provedByZ3(goal) : finding;
}

Outcome InductiveCheck::decide(const Goal& goal, double seconds) {
  Prover& own = prover();
  own.options() = {.seconds = seconds, .stopAtCandidate = goal.incomplete, .steps = steps_};
  Outcome outcome = own.decide(goal);
  steps_ -= outcome.steps;
  for (const Given& given : outcome.givens) assumed_.insert(given.formula);
  return outcome;
}

Finding InductiveCheck::decideWhole(const Goal& goal) {
  if (secondsLeft() <= 0) return {.reason = "timeout"};
  patience.turnTo(prover().test(goal));
  Outcome outcome = decide(goal, secondsLeft());
  return {outcome.verdict, outcome.stop == Stop::Timeout ? "timeout" : "incomplete", coreOf(goal),
          std::move(outcome.counterexample), goal.formula};
}

Finding InductiveCheck::decideByParts(const Goal& goal, const Terms& conditions) {
  using Result = Tester::Result;
  Goal part = goal;
  part.incomplete = true;
  const auto turnTo = [&](Term condition) -> const Goal& {
    part.formula = condition;
    part.variables = variablesOf(condition);
    return part;
  };
  std::vector<std::pair<Result, Term>> tested;
  for (const Term condition : conditions) {
    if (secondsLeft() > 0 && involvesRecursion(turnTo(condition), prover()))
      tested.emplace_back(prover().test(part), condition);
  }
  // Beside a part that is false, proofs of the others only help Z3 to point at the right one.
  const bool hopeless =
      std::erase_if(tested, [](const auto& entry) { return entry.first == Result::Failed; }) > 0;
  std::ranges::stable_partition(tested,
                                [](const auto& entry) { return entry.first == Result::Passed; });
  Finding finding;
  std::size_t proved = 0;
  for (const auto& [prospect, condition] : tested) {
    if (secondsLeft() <= 0) break;
    patience.turnTo(hopeless ? Result::Unclear : prospect);
    if (decide(turnTo(condition), secondsLeft() / (conditions.size() == 1 ? 1 : 2)).verdict !=
        Verdict::Proved)
      continue;
    ++proved;
    finding.facts += assertionOf(condition);
  }
  if (proved == conditions.size()) finding.verdict = Verdict::Proved;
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
