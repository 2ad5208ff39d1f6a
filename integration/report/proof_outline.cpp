#include "integration/report/proof_outline.h"

#include <algorithm>
#include <set>

#include "prover/search/derivation.h"

namespace cinch {
namespace {

bool usesHypothesis(const CaseTree& cases) {
  return !cases.calls.empty() || std::ranges::any_of(cases.branches, usesHypothesis);
}

}  // namespace

ProofOutline outlineOf(const Theorem& theorem) {
  const std::vector<Theorem> steps = derivationOf(theorem);
  ProofOutline outline;
  // That a call descends is part of a termination argument, and no lemma.
  std::set<const Step*> hidden{&theorem.step()};
  for (const Theorem& step : steps) {
    const auto* admitted = std::get_if<Admitted>(&step.step().rule);
    if (admitted == nullptr) continue;
    for (const Theorem& descent : admitted->termination.descents) hidden.insert(&descent.step());
    if (admitted->termination.kind == Termination::Kind::Trusted) addNew(outline.trusted, admitted->function);
  }
  TermSet listed;
  for (const Theorem& step : steps) {
    if (std::holds_alternative<Induced>(step.step().rule) && !hidden.contains(&step.step()) && listed.insert(step.formula()).second) {
      outline.lemmas.push_back(step);
    }
  }
  return outline;
}

std::vector<std::size_t> lemmasCitedBy(const Theorem& theorem, const ProofOutline& outline) {
  std::vector<std::size_t> cited;
  std::set<const Step*> seen;
  for (std::vector<Theorem> pending = premisesOf(theorem.step()); !pending.empty();) {
    const Theorem premise = pending.back();
    pending.pop_back();
    if (!seen.insert(&premise.step()).second) continue;
    const auto lemma = std::ranges::find(outline.lemmas, premise.formula(), &Theorem::formula);
    if (lemma != outline.lemmas.end() && premise.formula() != theorem.formula()) {
      addNew(cited, static_cast<std::size_t>(lemma - outline.lemmas.begin()));
    } else {
      append(pending, premisesOf(premise.step()));
    }
  }
  std::ranges::sort(cited);
  return cited;
}

std::string methodOf(const Theorem& theorem, Printer& printer) {
  const auto* induced = std::get_if<Induced>(&theorem.step().rule);
  if (induced == nullptr || (!induced->cases.subject && induced->cases.calls.empty())) return "rewriting and the solver";
  if (!usesHypothesis(induced->cases)) return "cases";
  const Order& order = induced->order;
  if (order.path) return "induction on " + printer(order.path) + " in the path ordering";
  std::string parts;
  for (const Term part : order.measure) parts += (parts.empty() ? "" : ", then ") + printer(part.is(Op::Size) ? part[0] : part);
  return "induction on " + parts;
}

std::string describeChange(const Substitution& change, const std::function<std::string(Term)>& write) {
  std::string text;
  for (const auto& [variable, value] : change) {
    text += (text.empty() ? "" : ", ") + write(variable);
    text += " := " + write(value);
  }
  return text;
}

}  // namespace cinch
