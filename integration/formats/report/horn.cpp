#include "integration/formats/report/horn.h"

#include <fmt/format.h>

#include <algorithm>

#include "integration/formats/report/definitions.h"
#include "rewrite/print.h"

namespace cinch {
namespace {

/// Of a longer derivation, people get so many lines at each end.
constexpr std::size_t kLinesAtEachEnd = 20;

/// By its name if it has one, and otherwise as it stands.
std::string nameOfClause(Term source, const Goal& goal) {
  const auto given = std::ranges::find(goal.givens, source, &Given::formula);
  if (given != goal.givens.end() && !given->name.empty()) return quoted(given->name);
  return Printer({.brief = true})(source);
}

}  // namespace

std::vector<std::string> commandsFor(const HornModel& model) {
  Terms bodies;
  for (const Definition& predicate : model.predicates) bodies.push_back(predicate.body);
  for (const auto& [variable, value] : model.values) bodies.push_back(value);
  std::vector<std::string> commands = commandsFor(bodies, model.auxiliary);
  for (const Definition& predicate : model.predicates) commands.push_back(commandFor({&predicate}));
  for (const auto& [variable, value] : model.values) {
    const Definition constant{variable.symbol(), {}, value};
    commands.push_back(commandFor({&constant}));
  }
  return commands;
}

void describeModel(const HornModel& model, GoalReport& report) {
  report.details = "  the clauses are satisfiable, so the program is safe, by these invariants:\n";
  report.model = commandsFor(model);
  for (const std::string& command : report.model) report.details += "    " + command + "\n";
}

void describeDerivation(const Goal& goal, const std::vector<DerivedFact>& facts,
                        GoalReport& report) {
  report.details =
      "  the clauses are unsatisfiable, so the program can fail, by this derivation:\n";

  for (std::size_t i = 0; i < facts.size(); ++i) {
    const auto& [fact, source, premises, times] = facts[i];
    report.derivation.push_back(Printer()(fact));
    if (i == kLinesAtEachEnd && facts.size() > 2 * kLinesAtEachEnd) report.details += "    ...\n";
    if (i >= kLinesAtEachEnd && i + kLinesAtEachEnd < facts.size()) continue;
    std::vector<std::size_t> numbers = premises;
    for (std::size_t& number : numbers) ++number;
    const bool repeated = times && times.number() > 1;
    report.details +=
        fmt::format("    {}. {}{}, by {}{}\n", i + 1, Printer({.brief = true})(fact),
                    numbers.empty() ? "" : fmt::format(", from {}", fmt::join(numbers, " and ")),
                    repeated ? show(times) + " uses of " : "", nameOfClause(source, goal));
  }
}

void describeOpenClause(Term clause, GoalReport& report) {
  report.clause = Printer().closed(clause);
  report.details +=
      "  the best candidate for a model fails at the clause\n    " + report.clause + "\n";
}

}  // namespace cinch
