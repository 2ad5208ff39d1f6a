#include "integration/formats/report/goal_report.h"

#include <fmt/format.h>

#include <algorithm>

#include "integration/formats/report/definitions.h"
#include "integration/formats/report/horn.h"
#include "integration/formats/report/proof_outline.h"
#include "integration/formats/report/readable.h"
#include "rewrite/predicates.h"

namespace cinch {
namespace {

constexpr std::size_t kMaxCasesShown = 12;
constexpr std::size_t kMaxChoicesShown = 20;
constexpr std::size_t kMaxAssumptionsShown = 10;
constexpr std::size_t kLongestAssumption = 200;

std::string withCommas(std::int64_t number) {
  std::string text = std::to_string(number);
  for (std::size_t at = text.size(); at > 3; at -= 3) text.insert(at - 3, ",");
  return text;
}

void describeCases(const Induced& induction, Printer& printer, std::string& details) {
  const std::vector<Case> cases = casesOf(induction.cases);
  const auto write = [&](Term term) { return printer(term); };
  for (const Case& row : std::span(cases).first(
           induction.cases.subject ? std::min(cases.size(), kMaxCasesShown) : 0)) {
    std::string line;
    for (const Term guard : row.guards) {
      // The case of a rule begins with the atom that it derives.
      const bool byRule = guard.is(Op::And) && isInductive(guard[0]);
      line += (line.empty() ? "" : ", ") + printer(byRule ? guard[1] : guard);
    }
    for (const Substitution& change : row.calls) {
      line += (&change == row.calls.data() ? ", by the hypothesis at " : " and at ") +
              describeChange(change, write);
    }
    details += "    case " + line + "\n";
  }
  if (cases.size() > kMaxCasesShown) {
    details += fmt::format("    and {} more cases\n", cases.size() - kMaxCasesShown);
  }
}

void describeAssumptions(const Goal& goal, const Outcome& outcome, GoalReport& report) {
  const TermSet universals(goal.assumptions.begin(), goal.assumptions.end());
  std::set<std::string> listed;
  for (const auto& [formula, name] : outcome.givens) {
    Printer printer;
    std::string text = !name.empty()                  ? quoted(name)
                       : universals.contains(formula) ? printer.closed(formula)
                                                      : printer(formula);
    if (listed.insert(text).second) report.assumptions.push_back(std::move(text));
  }
  for (const std::string& text :
       std::span(report.assumptions).first(std::min(listed.size(), kMaxAssumptionsShown))) {
    const std::size_t end = text.find(' ', kLongestAssumption);
    report.details +=
        "  assuming " + text.substr(0, end) + (end == std::string::npos ? "\n" : " ...\n");
  }
  if (listed.size() > kMaxAssumptionsShown) {
    report.details +=
        fmt::format("  and {} more assumptions\n", listed.size() - kMaxAssumptionsShown);
  }
}

void describeProof(const Outcome& outcome, GoalReport& report) {
  const ProofOutline outline = outlineOf(outcome.theorem.value(), outcome.aliases);
  const Theorem& main = outline.main.value();
  Printer printer({.brief = true});
  printer.reserve(main.formula());
  report.details = "  by " + methodOf(main, std::ref(printer)) + "\n";
  if (const auto* induction = std::get_if<Induced>(&main.step().rule)) {
    describeCases(*induction, printer, report.details);
  }
  for (const Theorem& lemma : outline.lemmas) {
    Printer own({.brief = true});
    const Term formula = inUserTerms(lemma.formula(), outcome.aliases);
    // It only says that an observer is one of the user's functions.
    if (formula.is(Op::True)) continue;
    const std::string text = own(formula);
    report.lemmas.push_back(Printer().closed(formula));
    report.details += fmt::format("  lemma {}: {}, by {}\n", report.lemmas.size(), text,
                                  methodOf(lemma, std::ref(own)));
  }
  for (const Definition* definition : auxiliaryFunctions(outcome, outline)) {
    Printer own;
    const std::string parameters = own.declarations(definition->parameters);
    report.auxiliary.push_back(fmt::format(
        "(define-fun-rec {} {} {} {})", definition->function->name, parameters,
        own(definition->function->range), own(inUserTerms(definition->body, outcome.aliases))));
    report.details += "  where " + report.auxiliary.back() + "\n";
  }
  for (const Symbol* function : outline.trusted) {
    report.trusted.push_back(function->name);
    report.details +=
        fmt::format("  trusting the definition of {}, which was not shown to terminate\n",
                    quoted(function->name));
  }
}

void describeCounterexample(const Goal& goal, const Counterexample& found, GoalReport& report) {
  Printer names;
  for (const Term variable : goal.variables) names.nameOf(variable);
  const auto add = [&](const std::string& name, Term value) {
    report.counterexample.emplace_back(quoted(name), Printer({.parametersAsInt = true})(value));
    report.details += fmt::format("  {} = {}\n", quoted(name), readable(value, names));
  };
  for (const auto& [variable, value] : found.witness.values) add(names.nameOf(variable), value);
  for (const auto& [function, value] : found.declared) add(function->name, value);
  for (const auto& [term, value] : found.values) {
    report.details += fmt::format("  so {} is {}\n", readable(term, names), readable(value, names));
  }
  for (const auto& [call, value] : found.chosen) {
    const bool listed = std::ranges::any_of(
        found.declared, [head = call.symbol()](const auto& entry) { return entry.first == head; });
    if (listed || report.unspecified.size() == kMaxChoicesShown) continue;
    Printer printer({.parametersAsInt = true});
    report.unspecified.emplace_back(printer(call), printer(value));
    report.details += fmt::format("  taking {}, which is unspecified, as {}\n",
                                  readable(call, names), readable(value, names));
  }
}

std::string describeCoverage(const Coverage& coverage) {
  std::vector<std::string> parts;
  if (coverage.exhaustiveSize >= 0) {
    parts.push_back(fmt::format("no counterexample up to size {}", coverage.exhaustiveSize));
  }
  if (coverage.randomTests > 0) parts.push_back(withCommas(coverage.randomTests) + " random tests");
  if (coverage.unrollings > 0) {
    parts.push_back(fmt::format("{} rounds of unrolling", coverage.unrollings));
  }
  return fmt::format("{}", fmt::join(parts, "; "));
}

void describeUnknown(const Goal& goal, const Outcome& outcome, GoalReport& report) {
  report.stop = outcome.stop;
  report.reason = outcome.reason;
  if (outcome.openClause) describeOpenClause(outcome.openClause, report);
  for (const auto& [function, termination] : outcome.doubtful) {
    report.details += fmt::format("  {}: {}\n", quoted(function->name), describeDoubt(termination));
  }
  if (outcome.stuck) {
    Printer printer({.brief = true});
    printer.reserve(goal.formula);
    StuckGoal::Form form = outcome.stuck->forms.front();
    for (Terms* terms : {&form.hypotheses, &form.clause.premises}) {
      for (Term& term : *terms) term = inUserTerms(term, outcome.aliases);
    }
    form.clause.conclusion = inUserTerms(form.clause.conclusion, outcome.aliases);
    report.details += "  stuck at\n";
    for (const Term hypothesis : form.hypotheses) {
      report.details += "    hypothesis " + printer(hypothesis) + "\n";
    }
    for (const Term premise : form.clause.premises) {
      report.details += "    given " + printer(premise) + "\n";
    }
    report.details += "    to show " + printer(form.clause.conclusion) + "\n";
    report.stuck = Printer().closed(implies(form.hypotheses, form.clause.formula()));
  }
  if (!outcome.suggestions.empty()) {
    report.details += "  these passed testing and might help, if proved first:\n";
  }
  Terms lemmas;
  for (const Term lemma : outcome.suggestions)
    lemmas.push_back(inUserTerms(lemma, outcome.aliases));
  report.auxiliary = commandsFor(lemmas, outcome.introduced);
  for (const std::string& command : report.auxiliary) report.details += "    " + command + "\n";
  for (const Term lemma : lemmas) {
    report.promising.push_back(Printer().closed(lemma));
    report.details += "    (prove " + report.promising.back() + ")\n";
  }
  report.searched = describeCoverage(outcome.coverage);
  if (!report.searched.empty()) report.details += "  " + report.searched + "\n";
}

/// Whether the answer is one about a program. That the clauses hold for some choice of a declared
/// constant or function, or of an unspecified value, does not make a program safe.
bool speaksOfSafety(const Goal& goal, const Outcome& outcome) {
  if (!goal.horn || !outcome.counterexample || outcome.model) return goal.horn;
  return std::ranges::all_of(sortsOf(goal.variables), &SortNode::isBool) &&
         std::ranges::all_of(outcome.counterexample->declared,
                             [](const auto& entry) { return entry.first->range->isBool(); }) &&
         std::ranges::all_of(outcome.counterexample->chosen,
                             [](const auto& entry) { return entry.first.is(Op::Function); });
}

}  // namespace

GoalReport verdictReportOn(const Goal& goal, const Outcome& outcome) {
  GoalReport report;
  report.goal = goal.name;
  report.horn = speaksOfSafety(goal, outcome);
  report.verdict = report.horn ? opposite(outcome.verdict) : outcome.verdict;
  report.warning = outcome.warning;
  return report;
}

GoalReport reportOn(const Goal& goal, const Outcome& outcome) {
  GoalReport report = verdictReportOn(goal, outcome);
  if (outcome.verdict == Verdict::Unknown) {
    describeUnknown(goal, outcome, report);
  } else if (outcome.model) {
    describeModel(*outcome.model, report);
  } else if (!outcome.derivation.empty()) {
    describeDerivation(goal, outcome.derivation, report);
  } else if (outcome.verdict == Verdict::Refuted) {
    describeCounterexample(goal, outcome.counterexample.value(), report);
  } else {
    describeProof(outcome, report);
    describeAssumptions(goal, outcome, report);
  }
  return report;
}

std::string describeDoubt(const TerminationStatus& termination) {
  Printer printer({.brief = true});
  const std::string call = printer(termination.doubtfulCall);
  if (termination.kind == TerminationStatus::Kind::Measure) {
    return fmt::format("terminates where {}; elsewhere the call {} was not shown to decrease",
                       printer(termination.domain), call);
  }
  return fmt::format("termination is not shown: the call {} was not shown to decrease", call);
}

const char* nameOf(Verdict verdict) {
  switch (verdict) {
    case Verdict::Proved: return "proved";
    case Verdict::Refuted: return "refuted";
    case Verdict::Unknown: break;
  }
  return "unknown";
}

const char* nameOf(Verdict verdict, bool horn) {
  if (!horn || verdict == Verdict::Unknown) return nameOf(verdict);
  return verdict == Verdict::Proved ? "safe" : "unsafe";
}

Verdict opposite(Verdict verdict) {
  if (verdict == Verdict::Unknown) return verdict;
  return verdict == Verdict::Proved ? Verdict::Refuted : Verdict::Proved;
}

std::string formatSeconds(double seconds) {
  return seconds < 1 ? fmt::format("{:.0f} ms", std::max(1.0, seconds * 1000))
                     : fmt::format("{:.2f} s", seconds);
}

std::string toText(const GoalReport& report, bool colour) {
  const int code = report.verdict == Verdict::Proved    ? 32
                   : report.verdict == Verdict::Refuted ? 31
                                                        : 33;
  const char* word = nameOf(report.verdict, report.horn);
  const std::string verdict = colour ? fmt::format("\x1b[1;{}m{}\x1b[0m", code, word) : word;
  const std::string note = report.cached           ? " (cached)"
                           : report.reason.empty() ? ""
                                                   : " (" + report.reason + ")";
  return fmt::format("{}: {}: {}{} in {}\n{}", report.file, report.goal, verdict, note,
                     formatSeconds(report.seconds), report.details);
}

}  // namespace cinch
