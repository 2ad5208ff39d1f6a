#include "prover/theorems/dependencies.h"

#include <algorithm>

#include "prover/theorems/derivation.h"

namespace cinch {
namespace {

/// Z3 takes quadratic time on a term that is deeper than this.
constexpr std::uint32_t kDeepestAsked = 200;

/// The queries that close the cases of the goal itself, in the goal's variables.
std::vector<Terms> leafQueriesOf(const Theorem& theorem) {
  const auto* concluded = std::get_if<Concluded>(&theorem.step().rule);
  if (concluded == nullptr) {
    std::vector<Terms> queries;
    for (const Theorem& leaf : premisesOf(theorem.step())) append(queries, leafQueriesOf(leaf));
    return queries;
  }
  for (const auto& [cited, values] : concluded->instances) {
    // A checked certificate ends with a step that only brings in the problem's variables.
    if (values(cited.formula()) != theorem.formula()) continue;
    std::vector<Terms> queries = leafQueriesOf(cited);
    for (Terms& query : queries) query = values(query);
    return queries;
  }
  return {refutationOf(theorem.formula(), concluded->instances)};
}

/// Adds those of `premises` to `used` that one query needs.
void addNeeded(const Terms& query, const TermSet& premises, Solver& solver, TermSet& used) {
  Terms fixed(query.begin() + 1, query.end());
  Terms optional;
  for (const Term conjunct : conjunctsOf(query.front())) {
    (premises.contains(conjunct) ? optional : fixed).push_back(conjunct);
  }
  const bool deep =
      std::ranges::any_of(query, [](Term formula) { return formula.depth() > kDeepestAsked; });
  const Answer answer = deep ? Answer() : solver.solve(fixed, optional, {}, {});
  for (const std::size_t position : answer.core) used.insert(optional[position]);
  // A premise that is false as it stands has left no trace in the formula.
  if (answer.status != Satisfiability::Unsatisfiable || query.front().is(Op::False)) {
    used.insert(premises.begin(), premises.end());
  }
}

}  // namespace

std::vector<Given> givensUsedBy(const Theorem& theorem, const Goal& goal, Solver& solver) {
  if (goal.givens.empty()) return {};
  const TermSet assumptions(goal.assumptions.begin(), goal.assumptions.end());
  TermSet premises;
  for (const Given& given : goal.givens) {
    if (assumptions.contains(given.formula)) continue;
    for (const Term conjunct : conjunctsOf(given.formula)) premises.insert(conjunct);
  }
  TermSet used;
  for (const Terms& query : premises.empty() ? std::vector<Terms>() : leafQueriesOf(theorem)) {
    addNeeded(query, premises, solver, used);
  }
  for (const Theorem& step : derivationOf(theorem)) {
    if (std::holds_alternative<Assumed>(step.step().rule)) used.insert(step.formula());
  }
  const auto isUsed = [&](Term formula) { return used.contains(formula); };
  std::vector<Given> givens = goal.givens;
  std::erase_if(givens, [&](const Given& given) {
    return !isUsed(given.formula) && (assumptions.contains(given.formula) ||
                                      std::ranges::none_of(conjunctsOf(given.formula), isUsed));
  });
  return givens;
}

Symbols trustedBy(const Theorem& theorem) {
  Symbols functions;
  for (const Theorem& step : derivationOf(theorem)) {
    const auto* admitted = std::get_if<Admitted>(&step.step().rule);
    if (admitted != nullptr && admitted->termination.kind == Termination::Kind::Trusted) {
      addNew(functions, admitted->function);
    }
  }
  return functions;
}

}  // namespace cinch
