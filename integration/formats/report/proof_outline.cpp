#include "integration/formats/report/proof_outline.h"

#include <algorithm>
#include <set>

#include "prover/theorems/dependencies.h"
#include "prover/theorems/derivation.h"
#include "rewrite/predicates.h"

namespace cinch {
namespace {

bool usesHypothesis(const CaseTree& cases) {
  return !cases.calls.empty() || std::ranges::any_of(cases.branches, usesHypothesis);
}

/// A checked certificate ends with a step that only brings in the problem's variables.
Theorem withoutRenaming(const Theorem& theorem) {
  const auto* concluded = std::get_if<Concluded>(&theorem.step().rule);
  if (concluded == nullptr || concluded->instances.size() != 1) return theorem;
  const Instance& instance = concluded->instances.front();
  return instance.values(instance.theorem.formula()) == theorem.formula() ? instance.theorem
                                                                          : theorem;
}

Term rename(Term term, const std::vector<Rule>& aliases, TermMap<Term>& done) {
  if (const auto found = done.find(term); found != done.end()) return found->second;
  Term result = mapArguments(term, [&](Term part) { return rename(part, aliases, done); });
  if (term.is(Op::Forall)) {
    const Terms variables = freshBoundVariables(term);
    result =
        term.bank().bind(Op::Forall, variables, rename(bodyAt(term, variables), aliases, done));
  }
  for (const Rule& alias : aliases) {
    if (Substitution values; match(alias.to, result, values)) {
      return done[term] = values(alias.from);
    }
  }
  return done[term] = result;
}

}  // namespace

Term inUserTerms(Term term, const std::vector<Rule>& aliases) {
  TermMap<Term> done;
  return aliases.empty() ? term : rename(term, aliases, done);
}

std::vector<const Definition*> auxiliaryFunctions(const Outcome& outcome,
                                                  const ProofOutline& outline) {
  Terms formulas;
  for (const Theorem& lemma : outline.lemmas) {
    formulas.push_back(inUserTerms(lemma.formula(), outcome.aliases));
  }
  std::vector<const Definition*> found;
  for (const Symbol* function : outcome.introduced.reachableFrom(functionsOf(formulas))) {
    if (const Definition* definition = outcome.introduced.find(function)) {
      found.push_back(definition);
    }
  }
  return found;
}

ProofOutline outlineOf(const Theorem& root, const std::vector<Rule>& aliases) {
  const Theorem theorem = withoutRenaming(root);
  const std::vector<Theorem> steps = derivationOf(theorem);
  ProofOutline outline{theorem};
  // That a call descends is part of a termination argument, and no lemma.
  std::set<const Step*> hidden{&theorem.step()};
  for (const Theorem& step : steps) {
    const auto* admitted = std::get_if<Admitted>(&step.step().rule);
    if (admitted == nullptr) continue;
    for (const Theorem& descent : admitted->termination.descents) {
      hidden.insert(&withoutRenaming(descent).step());
    }
  }
  outline.trusted = trustedBy(theorem);
  // That a function is its own alias says nothing in the user's terms.
  TermSet listed;
  for (const Rule& alias : aliases) listed.insert(equal(alias.from, alias.to));
  for (const Theorem& step : steps) {
    if (std::holds_alternative<Induced>(step.step().rule) && !hidden.contains(&step.step()) &&
        listed.insert(step.formula()).second) {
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

std::string methodOf(const Theorem& theorem, const std::function<std::string(Term)>& write) {
  const auto* induced = std::get_if<Induced>(&theorem.step().rule);
  if (induced == nullptr || (!induced->cases.subject && induced->cases.calls.empty())) {
    return "rewriting and the solver";
  }
  if (!usesHypothesis(induced->cases)) return "cases";
  const Order& order = induced->order;
  if (order.derivation)
    return "induction on the derivation of " + write(derivedBy(order.derivation));
  if (order.path) return "induction on " + write(order.path) + " in the path ordering";
  std::string parts;
  for (const Term part : order.measure) {
    parts += (parts.empty() ? "" : ", then ") + write(part.is(Op::Size) ? part[0] : part);
  }
  return "induction on " + parts;
}

std::string describeChange(const Substitution& change,
                           const std::function<std::string(Term)>& write) {
  std::string text;
  for (const auto& [variable, value] : change) {
    text += (text.empty() ? "" : ", ") + write(variable);
    text += " := " + write(value);
  }
  return text;
}

}  // namespace cinch
