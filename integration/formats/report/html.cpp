#include "integration/formats/report/html.h"

#include <fmt/format.h>

#include <algorithm>

#include "integration/formats/report/graph.h"
#include "integration/formats/report/proof_outline.h"
#include "integration/formats/report/readable.h"

namespace cinch {
namespace {

constexpr std::size_t kMaxFunctionsDrawn = 120;

constexpr std::string_view kHead = R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Cinch report</title>
<style>
:root { color-scheme: light dark; --ink: #1d232b; --soft: #5c6775; --line: #d5dae1; --paper: #fff; --tint: #f4f6f9;
  --proved: #17753b; --refuted: #b3261e; --unknown: #8a5a00; }
@media (prefers-color-scheme: dark) { :root { --ink: #e3e7ec; --soft: #9aa5b3; --line: #39424e; --paper: #15191f;
  --tint: #1e242c; --proved: #5fd28a; --refuted: #ff8a80; --unknown: #f0bf5c; } }
body { font: 15px/1.55 system-ui, sans-serif; color: var(--ink); background: var(--paper); max-width: 66rem;
  margin: 2rem auto; padding: 0 1.2rem; }
h1 { font-size: 1.5rem; margin-bottom: .2rem; } h2 { font-size: 1.15rem; margin: 0 0 .5rem; overflow-wrap: anywhere; }
h3, figcaption, th { font-size: .8rem; font-weight: 600; color: var(--soft); text-transform: uppercase; letter-spacing: .04em; }
h3 { margin: 1.1rem 0 .3rem; }
section { border-top: 1px solid var(--line); margin-top: 1.6rem; padding-top: 1.1rem; }
table { border-collapse: collapse; } td, th { text-align: left; padding: .15rem 1.4rem .15rem 0; vertical-align: top; }
a { color: inherit; } code, pre, .graph text { font: 13px/1.5 ui-monospace, monospace; overflow-wrap: anywhere; }
pre { white-space: pre-wrap; } .statement { background: var(--tint); border-radius: 6px; padding: .6rem .8rem; margin: 0; }
.proved { color: var(--proved); } .refuted { color: var(--refuted); } .unknown { color: var(--unknown); }
.listing a { font-weight: 600; } .listing [role=note] { display: block; margin: .1rem 0 .3rem 7ch; padding-left: .6rem;
  border-left: 2px solid; font-weight: 400; text-decoration: none; }
.soft { color: var(--soft); } summary { cursor: pointer; }
details > :not(summary) { margin: .15rem 0 .15rem .35rem; padding-left: 1rem; border-left: 1px solid var(--line); }
.pictures { display: flex; flex-wrap: wrap; gap: 0 3rem; } figure { margin: 1.1rem 0 0; max-width: 100%; }
.graph { max-width: 100%; } .graph path { fill: none; stroke: var(--soft); marker-end: url(#arrow); }
.graph rect { fill: var(--tint); stroke: var(--line); } .graph .goal rect { stroke: var(--proved); stroke-width: 2; }
.graph .declared rect { stroke-dasharray: 3 2; stroke: var(--soft); }
.graph text { fill: var(--ink); text-anchor: middle; dominant-baseline: central; } #arrow path { fill: var(--soft); }
</style></head><body>
<svg width="0" height="0" aria-hidden="true" style="position: absolute"><marker id="arrow" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="7"
 markerHeight="7" orient="auto"><path d="M0 0L8 4L0 8z"/></marker></svg>
<h1>Cinch report</h1>
)";

std::string row(const std::string& first, const std::string& second) {
  return "<tr><td>" + first + "</td><td>" + second + "</td></tr>";
}

class SectionWriter {
 public:
  explicit SectionWriter(const Outcome& outcome) : outcome_(outcome) {}

  std::string formula(Term term) {
    return "<code>" + escaped(readable(inUserTerms(term, outcome_.aliases), printer_)) + "</code>";
  }

  std::string proof(const Theorem& theorem) {
    outline_ = outlineOf(theorem, outcome_.aliases);
    std::string html = "<h3>Proof</h3>" + tree(outline_.main, "By ", true);
    if (!outline_.lemmas.empty()) html += "<h3>Lemmas</h3>";
    for (std::size_t i = 0; i < outline_.lemmas.size(); ++i) {
      printer_ = Printer();
      const Theorem& lemma = outline_.lemmas[i];
      html += tree(lemma, fmt::format("<b>{}.</b> {} by ", i + 1, formula(lemma.formula())), false);
    }
    const std::vector<const Definition*> auxiliary = auxiliaryFunctions(outcome_, outline_);
    if (!auxiliary.empty()) html += "<h3>Auxiliary functions</h3>";
    for (const Definition* definition : auxiliary) {
      printer_ = Printer();
      html += "<div>" + formula(definition->equation()) + "</div>";
    }
    for (const Symbol* function : outline_.trusted) {
      html += "<p>The definition of <code>" + escaped(function->name) +
              "</code> is taken on trust.</p>";
    }
    return html;
  }

  std::string witness(const Counterexample& found) {
    std::string html = "<h3>Witness</h3><table>";
    for (const auto& [variable, value] : found.witness.values) html += pair(variable, value);
    for (const auto& [function, value] : found.declared) {
      html += row("<code>" + escaped(function->name) + "</code>", formula(value));
    }
    html += "</table><h3>Evaluation</h3><table>";
    for (const auto& [term, value] : found.values) html += pair(term, value);
    for (const auto& [call, value] : found.chosen)
      html += pair(call, value, R"( <span class="soft">(chosen)</span>)");
    return html + row("the conjecture", "<code>false</code>") + "</table>";
  }

  std::string stuck() {
    std::string html;
    for (const auto& [function, termination] : outcome_.doubtful) {
      html += "<p><code>" + escaped(function->name) +
              "</code>: " + escaped(describeDoubt(termination)) + "</p>";
    }
    if (outcome_.stuck) {
      const StuckGoal::Form& form = outcome_.stuck->forms.front();
      html += "<h3>Stuck at</h3><table>";
      for (const Term hypothesis : form.hypotheses) html += row("hypothesis", formula(hypothesis));
      for (const Term premise : form.clause.premises) html += row("given", formula(premise));
      html += row("to show", formula(form.clause.conclusion)) + "</table>";
    }
    if (!outcome_.suggestions.empty()) html += "<h3>Lemmas that passed testing</h3>";
    for (const Term lemma : outcome_.suggestions) {
      printer_ = Printer();
      html += "<div>" + formula(lemma) + "</div>";
    }
    return html;
  }

  std::string lemmaGraph() {
    if (outline_.lemmas.empty()) return {};
    std::vector<GraphNode> nodes;
    for (const Theorem& lemma : outline_.lemmas) {
      Printer own;
      nodes.push_back({std::to_string(nodes.size() + 1),
                       readable(inUserTerms(lemma.formula(), outcome_.aliases), own),
                       lemmasCitedBy(lemma, outline_), ""});
    }
    nodes.push_back({"goal", "", lemmasCitedBy(*outline_.main, outline_), "goal"});
    return "<figure><figcaption>Which lemma uses which</figcaption>" +
           drawGraph(nodes, "lemma dependencies") + "</figure>";
  }

 private:
  std::string pair(Term first, Term second, const std::string& note = "") {
    const std::string name = formula(first);
    return row(name, formula(second) + note);
  }

  std::string tree(const std::optional<Theorem>& theorem, const std::string& lead, bool open) {
    const auto write = [&](Term term) { return formula(term); };
    std::string html = fmt::format("<details{}><summary>{}{}</summary>", open ? " open" : "", lead,
                                   methodOf(theorem.value(), write));
    if (const auto* induction = std::get_if<Induced>(&theorem->step().rule)) {
      std::span<const Theorem> leaves = induction->leaves;
      Terms guards;
      html += cases(induction->cases, theorem->formula(), guards, leaves);
    }
    return html + "</details>";
  }

  std::string cases(const CaseTree& tree, Term goal, Terms& guards,
                    std::span<const Theorem>& leaves) {
    std::string html;
    for (std::size_t i = 0; i < tree.branches.size(); ++i) {
      guards.push_back(outcomeOf(tree.subject, i));
      html += "<details open><summary>case " + formula(guards.back()) + "</summary>";
      html += cases(tree.branches[i], goal, guards, leaves) + "</details>";
      guards.pop_back();
    }
    if (tree.subject) return html;
    const Subgoal subgoal = subgoalOf(goal, {guards, tree.calls});
    html = "<div><table>";
    for (const Term hypothesis : subgoal.hypotheses)
      html += row(R"(<span class="soft">hypothesis</span>)", formula(hypothesis));
    html += row(R"(<span class="soft">shows</span>)", formula(subgoal.conclusion));
    std::vector<std::size_t> cited = lemmasCitedBy(leaves.front(), outline_);
    leaves = leaves.subspan(1);
    for (std::size_t& number : cited) ++number;
    if (!cited.empty())
      html +=
          row(R"(<span class="soft">uses</span>)", fmt::format("lemma {}", fmt::join(cited, ", ")));
    return html + "</table></div>";
  }

  const Outcome& outcome_;
  Printer printer_;
  ProofOutline outline_;
};

std::string callGraph(Term formula, const Definitions& definitions) {
  const Symbols functions = definitions.reachableFrom(functionsOf(formula));
  if (functions.empty() || functions.size() > kMaxFunctionsDrawn) return {};
  std::vector<GraphNode> nodes;
  for (const Symbol* function : functions) {
    const Definition* definition = definitions.find(function);
    GraphNode& node = nodes.emplace_back(
        GraphNode{function->name, function->name, {}, definition == nullptr ? "declared" : ""});
    for (const Symbol* callee : definition == nullptr ? Symbols() : functionsOf(definition->body)) {
      node.targets.push_back(
          static_cast<std::size_t>(std::ranges::find(functions, callee) - functions.begin()));
    }
  }
  return "<figure><figcaption>Which function calls which</figcaption>" +
         drawGraph(nodes, "call graph") + "</figure>";
}

}  // namespace

std::string htmlOf(const Goal& goal, const Outcome& outcome, const Definitions& definitions) {
  // Without a page of its own, a report shows its text.
  if (!goal.formula || outcome.model || outcome.openClause || !outcome.derivation.empty())
    return {};
  SectionWriter writer(outcome);
  std::string html = R"(<p class="statement">)" + writer.formula(goal.formula) + "</p>";
  if (outcome.verdict == Verdict::Proved) html += writer.proof(outcome.theorem.value());
  if (outcome.verdict == Verdict::Refuted) html += writer.witness(outcome.counterexample.value());
  if (outcome.verdict == Verdict::Unknown) html += writer.stuck();
  return html + R"(<div class="pictures">)" + writer.lemmaGraph() +
         callGraph(goal.formula, definitions) + "</div>";
}

std::string htmlPage(const std::vector<GoalReport>& reports, const std::string& listings) {
  std::string summary;
  std::string sections;
  std::array<std::size_t, 3> counts{};
  for (std::size_t i = 0; i < reports.size(); ++i) {
    const GoalReport& report = reports[i];
    ++counts.at(static_cast<std::size_t>(report.verdict));
    const std::string verdict = fmt::format(R"(<span class="{}">{}</span>)", nameOf(report.verdict),
                                            nameOf(report.verdict, report.horn));
    summary += fmt::format(
        R"(<tr><td>{}</td><td><a href="#goal{}">{}</a></td><td>{}</td><td>{}</td></tr>)",
        escaped(report.file), i + 1, escaped(report.goal), verdict, formatSeconds(report.seconds));
    sections += fmt::format(R"(<section id="goal{}"><h2>{}: {} <span class="soft">{}</span></h2>)",
                            i + 1, escaped(report.goal), verdict,
                            escaped(report.reason.empty() ? "" : "(" + report.reason + ")"));
    sections += report.html.empty() ? "<pre>" + escaped(report.details) + "</pre>" : report.html;
    if (!report.searched.empty())
      sections += R"(<p class="soft">Searched: )" + escaped(report.searched) + ".</p>";
    sections += "</section>\n";
  }
  return fmt::format(
      "{}<p>{} proved, {} refuted, {} "
      "unknown</p>\n<table><tr><th>File</th><th>Goal</th><th>Verdict</th><th>Time</th></tr>{}</"
      "table>\n{}</body></html>\n",
      kHead, counts[0], counts[1], counts[2], summary, listings + sections);
}

}  // namespace cinch
