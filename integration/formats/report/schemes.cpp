#include "integration/formats/report/schemes.h"

#include <fmt/format.h>

#include "integration/formats/report/goal_report.h"
#include "integration/formats/report/proof_outline.h"
#include "rewrite/predicates.h"

namespace cinch {
namespace {

std::string joined(const Terms& terms, const char* separator, Printer& printer) {
  std::string text;
  for (const Term term : terms) text += (text.empty() ? "" : separator) + printer(term);
  return text;
}

std::string describeOrder(const Order& order, Printer& printer) {
  if (order.derivation) return "the derivation of " + printer(derivedBy(order.derivation));
  if (order.path) return printer(order.path) + " falls in the path ordering";
  std::string text;
  for (const Term part : order.measure) {
    text += (text.empty() ? "" : ", then ") +
            (part.is(Op::Size) ? "the size of " + printer(part[0]) : printer(part));
  }
  return text + " falls";
}

std::string describeTermination(const TerminationStatus& termination, Printer& printer) {
  using Kind = TerminationStatus::Kind;
  switch (termination.kind) {
    case Kind::Inductive: return "an inductive predicate";
    case Kind::NotRecursive: return "not recursive";
    case Kind::Structural:
      return "terminates by size change" +
             (termination.order.empty() ? "" : ": " + describeOrder(termination.order, printer));
    case Kind::PathOrder: return "terminates: " + describeOrder(termination.order, printer);
    case Kind::Measure:
      if (termination.doubtfulCall) {
        return describeDoubt(termination) +
               "\n  measure: " + describeOrder(termination.order, printer);
      }
      return "terminates by a measure: " + describeOrder(termination.order, printer);
    case Kind::TailRecursive:
      return describeDoubt(termination) + "\n  it is tail recursive, so its equation is used";
    case Kind::Trusted: return describeDoubt(termination) + "\n  its equation is used on trust";
    case Kind::NotShown: break;
  }
  return describeDoubt(termination);
}

std::string describeOrigin(const Scheme& scheme, Printer& printer) {
  if (scheme.kind == Scheme::Kind::Structural) return "by its constructors";
  if (scheme.kind == Scheme::Kind::Integer) return "by distance";
  if (scheme.kind == Scheme::Kind::Derivation) return "by " + describeOrder(scheme.order, printer);
  return "from " + joined(scheme.calls, " and ", printer);
}

}  // namespace

std::string describeFunction(const Symbol* function, const Knowledge& knowledge) {
  const Definition& definition = *knowledge.session.definitions.find(function);
  Printer printer({.brief = true});
  std::string text = "function " + printer(definition.head()) +
                     (definition.recovered ? ", recovered from assumptions\n" : "\n");
  text += "  " + describeTermination(*knowledge.admission.terminationOf(function), printer) + "\n";
  const Recursion* recursion = knowledge.session.library.recursionOf(function);
  if (recursion == nullptr) return text;
  text += "  cover set\n";
  for (const Case& row :
       casesOf(coverSetOf(definition, recursion->tree, recursion->component, definition.head()))) {
    Terms calls;
    for (const Substitution& call : row.calls) calls.push_back(call(definition.head()));
    const std::string guards = row.guards.empty() ? "always" : joined(row.guards, ", ", printer);
    text += fmt::format("    {}: {}\n", guards,
                        calls.empty() ? "no call" : "calls " + joined(calls, " and ", printer));
  }
  return text;
}

std::string describeSchemes(const Goal& goal, Knowledge& knowledge) {
  Session& session = knowledge.session;
  const Term normal = session.library.normalForm(goal.formula);
  const std::vector<Scheme> schemes = session.library.schemesFor(normal);
  std::string text = fmt::format("{}: {}\n", goal.name, show(goal.formula));
  if (schemes.empty()) text += "  no induction scheme applies\n";
  for (std::size_t rank = 0; rank < schemes.size(); ++rank) {
    Printer printer({.brief = true});
    printer.reserve(goal.formula);
    const Scheme& scheme = schemes[rank];
    text +=
        fmt::format("  scheme {}: induction on {}, {}\n", rank + 1,
                    joined(scheme.variables, " and ", printer), describeOrigin(scheme, printer));
    for (const Case& row : casesOf(scheme.cases)) {
      const Subgoal subgoal = subgoalOf(goal.formula, row);
      text +=
          "    case " + (row.guards.empty() ? "true" : joined(row.guards, ", ", printer)) + "\n";
      for (const Term hypothesis : subgoal.hypotheses) {
        text += "      assume " + printer(hypothesis) + "\n";
      }
      text += "      show   " + printer(subgoal.conclusion) + "\n";
    }
  }
  return text;
}

}  // namespace cinch
